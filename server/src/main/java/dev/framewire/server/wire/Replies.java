package dev.framewire.server.wire;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Intrinsics;
import dev.framewire.server.scene.Point;
import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.SceneInfo;
import dev.framewire.v1.Vector3;
import java.util.List;
import java.util.Optional;

/** Puts the engine's results into messages, each far below gRPC's default limit of 4 MiB. */
public final class Replies {
  private static final int MAX_WARNINGS = 100;

  private Replies() {}

  /** The number of the protocol's enum whose values, from 1, are in the same order. */
  public static int number(Enum<?> constant) {
    return constant.ordinal() + 1;
  }

  public static dev.framewire.v1.Digest digest(Digest digest) {
    return dev.framewire.v1.Digest.newBuilder()
        .setSha256(digest.sha256())
        .setSize(digest.size())
        .build();
  }

  public static Vector3 vector(Point point) {
    return Vector3.newBuilder().setX(point.x()).setY(point.y()).setZ(point.z()).build();
  }

  /** Only the parts that have had an effect. */
  public static dev.framewire.v1.Camera camera(ResolvedCamera resolved) {
    Camera camera = resolved.camera();
    var message = dev.framewire.v1.Camera.newBuilder();
    if (!camera.name().isEmpty()) {
      return message.setName(camera.name()).build();
    }
    message.setOrthographic(camera.orthographic());
    Intrinsics intrinsics = camera.intrinsics();
    if (intrinsics == null) {
      message.setFov(camera.fov());
    } else {
      message.addAllIntrinsics(intrinsics.toList());
    }
    if (camera.fit() == Camera.Fit.ALL) {
      message.setFitValue(number(camera.fit()));
    }
    Optional.ofNullable(camera.radius()).ifPresent(message::setRadius);
    if (camera.pose() != null) {
      return message.addAllPose(resolved.pose()).build();
    }
    Optional.ofNullable(camera.target()).map(Replies::vector).ifPresent(message::setTarget);
    return message
        .setTheta(camera.theta())
        .setPhi(camera.phi())
        .setSteady(camera.steady())
        .setSteadyAnimation(camera.steadyAnimation())
        .build();
  }

  public static List<dev.framewire.v1.Warning> warnings(List<Warning> warnings) {
    return warnings.stream()
        .limit(MAX_WARNINGS)
        .map(
            warning ->
                dev.framewire.v1.Warning.newBuilder()
                    .setCode(warning.code())
                    .setMessage(warning.message())
                    .build())
        .toList();
  }

  public static FrameStart frameStart(int index, FrameRequest frameRequest, ResolvedCamera camera) {
    FrameStart.Builder start = FrameStart.newBuilder();
    Optional.ofNullable(frameRequest.view().time()).ifPresent(start::setTime);
    return start
        .setFrameCount(frameRequest.frameCount())
        .setIndex(index)
        .setWidth(frameRequest.view().width())
        .setHeight(frameRequest.view().height())
        .setFormatValue(number(frameRequest.format()))
        .setChannelValue(number(frameRequest.view().channel()))
        .setCamera(camera(camera))
        .addAllPose(camera.pose())
        .addAllIntrinsics(
            camera.intrinsics(frameRequest.view().width(), frameRequest.view().height()))
        .build();
  }

  public static FrameEnd frameEnd(long size, List<Warning> warnings, Timings timings) {
    return FrameEnd.newBuilder()
        .setSize(size)
        .addAllWarnings(warnings(warnings))
        .setTimings(timings(timings))
        .build();
  }

  static dev.framewire.v1.Timings timings(Timings timings) {
    return dev.framewire.v1.Timings.newBuilder()
        .setQueue(timings.seconds(Stage.QUEUE))
        .setImport(timings.seconds(Stage.IMPORT))
        .setUpload(timings.seconds(Stage.UPLOAD))
        .setDraw(timings.seconds(Stage.DRAW))
        .setFenceWait(timings.seconds(Stage.FENCE_WAIT))
        .setEncode(timings.seconds(Stage.ENCODE))
        .setSend(timings.seconds(Stage.SEND))
        .build();
  }

  public static SceneInfo info(RenderScene scene) {
    return SceneInfos.of(scene);
  }
}
