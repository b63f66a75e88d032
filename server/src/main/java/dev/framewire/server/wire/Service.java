package dev.framewire.server.wire;

import dev.framewire.internal.Packet;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.batch.FrameSink;
import dev.framewire.server.engine.batch.Job;
import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.source.SourceFiles;
import dev.framewire.server.source.SourceScope;
import dev.framewire.server.source.Sources;
import dev.framewire.v1.ClipProgress;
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
  private final Sources sources;
  private final SourceScope scope;

  /** For a caller who may read this part of the sources. */
  public Service(Engine engine, Sources sources, SourceScope scope) {
    this.engine = engine;
    this.sources = sources;
    this.scope = scope;
  }

  public void getCapabilities(
      BlockingCall<GetCapabilitiesRequest, GetCapabilitiesResponse> messages) {
    only(messages);
    messages.send(Capabilities.of(engine, messages.call()));
  }

  public void findMissing(BlockingCall<FindMissingRequest, FindMissingResponse> messages) {
    String tenant = messages.call().caller().tenant();
    var missing =
        only(messages).getDigestsList().stream()
            .filter(digest -> engine.assets().find(tenant, Requests.digest(digest)) == null)
            .toList();
    messages.send(FindMissingResponse.newBuilder().addAllDigests(missing).build());
  }

  public void upload(BlockingCall<UploadRequest, UploadResponse> messages) {
    UploadResponse done = UploadResponse.getDefaultInstance();
    try (var client = new FileCall<>(engine.assets(), messages, missing -> done)) {
      while (client.readMore()) {
        client.files().forget();
      }
      client.files().checkBetweenFiles();
    }
    messages.send(done);
  }

  public void inspect(BlockingCall<InspectRequest, InspectResponse> messages) {
    try (var client =
        new FileCall<>(
            engine.assets(),
            messages,
            missing -> InspectResponse.newBuilder().setMissing(missing).build())) {
      var files = new SourceFiles(sources, scope, messages.call(), client.files());
      var source =
          SceneRequests.scene(
              new SourceResolver(files).scene(client.request("scene", SceneSource.class)));
      try (Pinned<RenderScene> scene = engine.models().scene(messages.call(), source, files)) {
        messages.send(InspectResponse.newBuilder().setInfo(Replies.info(scene.get())).build());
      }
    }
  }

  public void render(BlockingCall<RenderRequest, RenderResponse> messages) {
    try (var client =
        new FileCall<>(
            engine.assets(),
            messages,
            missing -> RenderResponse.newBuilder().setMissing(missing).build())) {
      var files = new SourceFiles(sources, scope, messages.call(), client.files());
      Job job = Requests.job(new SourceResolver(files).job(client.request("job", RenderJob.class)));
      engine.render(messages.call(), job, files, new Frames(messages));
    }
  }

  public void openStream(BlockingCall<OpenStreamRequest, OpenStreamResponse> messages) {
    try (var call = new StreamCall(engine, sources, scope, messages)) {
      call.run();
    }
  }

  private static <Q> Q only(BlockingCall<Q, ?> messages) {
    if (messages.receive() instanceof Packet.Message<Q> request) {
      return request.message();
    }
    throw Failure.invalid("request", "none", "one message");
  }

  private record Frames(BlockingCall<?, RenderResponse> messages) implements FrameSink {
    @Override
    public void start(
        int index, FrameRequest frameRequest, ResolvedCamera camera, List<Warning> warnings) {
      messages.send(
          RenderResponse.newBuilder()
              .setFrameStart(Replies.frameStart(index, frameRequest, camera))
              .build());
    }

    @Override
    public void progress(int drawn, int total) {
      var progress = ClipProgress.newBuilder().setFramesDrawn(drawn).setFrameCount(total);
      messages.send(RenderResponse.newBuilder().setProgress(progress).build());
    }

    @Override
    public void data(ByteBuffer bytes) {
      messages.sendData(bytes);
    }

    @Override
    public void end(long size, List<Warning> warnings, Timings timings) {
      messages.send(
          RenderResponse.newBuilder()
              .setFrameEnd(Replies.frameEnd(size, warnings, timings))
              .build());
    }
  }
}
