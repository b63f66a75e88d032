package dev.framewire.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Scene;
import dev.framewire.v1.AnimationInfo;
import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.SceneInfo;
import dev.framewire.v1.Vector3;
import java.util.List;
import java.util.Optional;

/** Puts the engine's results into messages, each far below gRPC's default limit of 4 MiB. */
public final class Replies {
  private static final int MAX_WARNINGS = 100;
  private static final int MAX_NAME_LENGTH = 256;
  private static final int NAME_BYTES = 2 << 20;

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

  public static dev.framewire.v1.Camera camera(Camera camera) {
    var message =
        dev.framewire.v1.Camera.newBuilder()
            .setTheta(camera.theta())
            .setPhi(camera.phi())
            .setFov(camera.fov())
            .setOrthographic(camera.orthographic())
            .setSteady(camera.steady())
            .setName(camera.name());
    Optional.ofNullable(camera.radius()).ifPresent(message::setRadius);
    Optional.ofNullable(camera.target()).map(Replies::vector).ifPresent(message::setTarget);
    return message.build();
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
        .setCamera(camera(camera.camera()))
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

  public static SceneInfo info(RenderScene shown) {
    Model model = shown.models().get(0);
    Scene scene = model.scene();
    ScenePose rest = shown.restPose();
    var names = new NameBudget();
    SceneInfo.Builder info =
        SceneInfo.newBuilder()
            .setFormat(scene.format())
            .setBoundsMin(vector(Frustum.point(rest.min())))
            .setBoundsMax(vector(Frustum.point(rest.max())))
            .setTriangles(model.triangles())
            .setVertices(model.vertices())
            .setMeshes(scene.meshes().size())
            .setImages(scene.images().size())
            .setLights(scene.lights().size())
            .addAllWarnings(warnings(scene.warnings()));
    for (Animation animation : scene.animations()) {
      info.addAnimations(
          AnimationInfo.newBuilder()
              .setName(names.fit(animation.name()))
              .setDuration(animation.duration()));
    }
    scene.variants().forEach(variant -> info.addVariants(names.fit(variant)));
    scene.cameras().forEach(camera -> info.addCameras(names.fit(camera.name())));
    scene.materials().forEach(material -> info.addMaterials(names.fit(material.name())));
    scene.nodes().forEach(node -> info.addNodes(names.fit(node.name())));
    return info.build();
  }

  private static final class NameBudget {
    private int left = NAME_BYTES;

    String fit(String name) {
      String cut =
          name.codePointCount(0, name.length()) > MAX_NAME_LENGTH
              ? name.substring(0, name.offsetByCodePoints(0, MAX_NAME_LENGTH))
              : name;
      left = Math.max(-1, left - cut.getBytes(UTF_8).length);
      return left < 0 ? "" : cut;
    }
  }
}
