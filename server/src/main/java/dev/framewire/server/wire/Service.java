package dev.framewire.server.wire;

import dev.framewire.internal.Packet;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.FrameSink;
import dev.framewire.server.engine.Held;
import dev.framewire.server.engine.Job;
import dev.framewire.server.engine.Source;
import dev.framewire.server.engine.Timings;
import dev.framewire.server.render.Model;
import dev.framewire.server.scene.Camera;
import dev.framewire.v1.FindMissingRequest;
import dev.framewire.v1.FindMissingResponse;
import dev.framewire.v1.GetCapabilitiesRequest;
import dev.framewire.v1.GetCapabilitiesResponse;
import dev.framewire.v1.InspectRequest;
import dev.framewire.v1.InspectResponse;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.OpenStreamResponse;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderRequest;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.UploadRequest;
import dev.framewire.v1.UploadResponse;
import java.nio.ByteBuffer;
import java.util.List;

/** The calls of the protocol. Each runs on its call's thread, and returns when it is complete. */
public final class Service {
  private final Engine engine;

  public Service(Engine engine) {
    this.engine = engine;
  }

  public void getCapabilities(Duplex<GetCapabilitiesRequest, GetCapabilitiesResponse> duplex) {
    only(duplex);
    duplex.send(Capabilities.of(engine, duplex.call()));
  }

  public void findMissing(Duplex<FindMissingRequest, FindMissingResponse> duplex) {
    String tenant = duplex.call().caller().tenant();
    var missing =
        only(duplex).getDigestsList().stream()
            .filter(digest -> engine.assets().find(tenant, Requests.digest(digest)) == null)
            .toList();
    duplex.send(FindMissingResponse.newBuilder().addAllDigests(missing).build());
  }

  public void upload(Duplex<UploadRequest, UploadResponse> duplex) {
    UploadResponse done = UploadResponse.getDefaultInstance();
    try (var client = new FileCall<>(engine.assets(), duplex, missing -> done)) {
      while (client.readMore()) {
        client.files().forget();
      }
      client.files().checkBetweenFiles();
    }
    duplex.send(done);
  }

  public void inspect(Duplex<InspectRequest, InspectResponse> duplex) {
    try (var client =
        new FileCall<>(
            engine.assets(),
            duplex,
            missing -> InspectResponse.newBuilder().setMissing(missing).build())) {
      Source source = Requests.source(client.request("scene", SceneSource.class));
      try (Held<Model> model = engine.scenes().model(duplex.call(), source, client.files())) {
        duplex.send(InspectResponse.newBuilder().setInfo(Replies.info(model.get())).build());
      }
    }
  }

  public void render(Duplex<RenderRequest, RenderResponse> duplex) {
    try (var client =
        new FileCall<>(
            engine.assets(),
            duplex,
            missing -> RenderResponse.newBuilder().setMissing(missing).build())) {
      Job job = Requests.job(client.request("job", RenderJob.class));
      engine.render(duplex.call(), job, client.files(), new Frames(duplex));
    }
  }

  public void openStream(Duplex<OpenStreamRequest, OpenStreamResponse> duplex) {
    try (var call = new StreamCall(engine, duplex)) {
      call.run();
    }
  }

  private static <Q> Q only(Duplex<Q, ?> duplex) {
    if (duplex.receive() instanceof Packet.Message<Q> request) {
      return request.message();
    }
    throw Failure.invalid("request", "none", "one message");
  }

  private record Frames(Duplex<?, RenderResponse> duplex) implements FrameSink {
    @Override
    public void start(int index, Job.Shot shot, Camera camera, List<Warning> warnings) {
      duplex.send(
          RenderResponse.newBuilder()
              .setFrameStart(Replies.frameStart(index, shot, camera))
              .build());
    }

    @Override
    public void data(ByteBuffer bytes) {
      duplex.sendData(bytes);
    }

    @Override
    public void end(long size, List<Warning> warnings, Timings timings) {
      duplex.send(
          RenderResponse.newBuilder()
              .setFrameEnd(Replies.frameEnd(size, warnings, timings))
              .build());
    }
  }
}
