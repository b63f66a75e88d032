package dev.framewire.client;

import dev.framewire.internal.Packet;
import dev.framewire.internal.PacketMarshaller;
import dev.framewire.v1.InspectRequest;
import dev.framewire.v1.InspectResponse;
import dev.framewire.v1.RenderServiceGrpc;
import io.grpc.MethodDescriptor;
import java.util.List;

/** One {@code Inspect}, which also uploads what the server lacks, with its retries. */
final class InspectCall {
  private static final MethodDescriptor<Packet<InspectRequest>, Packet<InspectResponse>> METHOD =
      PacketMarshaller.wrap(RenderServiceGrpc.getInspectMethod());

  private final Scene scene;
  private final Backoff backoff;

  InspectCall(Scene scene, Backoff backoff) {
    this.scene = scene;
    this.backoff = backoff;
  }

  SceneInfo run() {
    if (scene.content() instanceof Composition objects && objects.isEmpty()) {
      return new SceneInfo(dev.framewire.v1.SceneInfo.getDefaultInstance(), List.of());
    }
    try {
      scene.content().prepare(scene, backoff);
      SceneInfo info = scene.connection().retry(METHOD, backoff, this::attempt);
      backoff.reset();
      if (scene.content() instanceof Model model) {
        model.files().setInfo(info);
      }
      return info;
    } catch (FramewireException e) {
      throw scene.explain(e);
    }
  }

  private SceneInfo attempt(Call<InspectRequest, InspectResponse> call) {
    var uploader =
        new FileUploader<>(
            call,
            file -> InspectRequest.newBuilder().setFile(file).build(),
            names -> InspectRequest.newBuilder().setNames(names).build(),
            scene.content(),
            (sent, total) -> scene.report(new Progress(sent, total, 0, 0)));
    uploader.sendSmallFiles();
    call.send(InspectRequest.newBuilder().setScene(scene.content().source().orElseThrow()).build());
    while (true) {
      InspectResponse response = call.receiveMessage();
      if (response.hasMissing()) {
        uploader.answer(response.getMissing());
      } else if (response.hasInfo()) {
        call.finish();
        return new SceneInfo(
            response.getInfo(), scene.warnings(response.getInfo().getWarningsList()));
      }
    }
  }
}
