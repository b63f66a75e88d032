package dev.framewire.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneObject;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Scene;
import dev.framewire.v1.AnimationInfo;
import dev.framewire.v1.ObjectInfo;
import dev.framewire.v1.SceneInfo;
import java.util.List;
import java.util.stream.Stream;

/** Describes a scene in one message, which stays below gRPC's default limit of 4 MiB. */
final class SceneInfos {
  private static final int MAX_NAME_LENGTH = 256;
  private static final int NAME_BYTES = 2 << 20;

  /** What the lists may take, names aside, before the names get less room. */
  private static final int LIST_BYTES = 1_500_000;

  private SceneInfos() {}

  static SceneInfo of(RenderScene scene) {
    Model plain = scene.plainModel();
    ScenePose rest = scene.restPose().withStrays();
    List<Scene> models = scene.models().stream().map(Model::scene).toList();
    // A node takes up to five bytes without its name, and an object up to sixteen.
    var names =
        new NameBudget(
            NAME_BYTES
                - Math.max(0, 5L * scene.nodeCount() + 16L * scene.objects().size() - LIST_BYTES));
    SceneInfo.Builder info =
        SceneInfo.newBuilder()
            .setFormat(plain != null ? plain.scene().format() : models.isEmpty() ? "" : "scene")
            .setBoundsMin(Replies.vector(Frustum.point(rest.min())))
            .setBoundsMax(Replies.vector(Frustum.point(rest.max())))
            .setTriangles(scene.counts().triangles())
            .setVertices(scene.counts().vertices())
            .setMeshes(models.stream().mapToInt(model -> model.meshes().size()).sum())
            .setImages(
                models.stream().mapToInt(model -> model.images().size()).sum()
                    + scene.textures().size())
            .setLights(
                models.stream().mapToInt(model -> model.lights().size()).sum()
                    + scene.lights().size())
            .addAllWarnings(Replies.warnings(scene.warnings()));
    for (Scene model : models) {
      for (Animation animation : model.animations()) {
        info.addAnimations(
            AnimationInfo.newBuilder()
                .setName(names.fit(animation.name()))
                .setDuration(animation.duration()));
      }
    }
    Stream<String> variants = models.stream().flatMap(model -> model.variants().stream());
    (plain == null ? variants.distinct() : variants)
        .forEach(variant -> info.addVariants(names.fit(variant)));
    scene.cameras().forEach(camera -> info.addCameras(names.fit(camera.name())));
    for (SceneObject object : scene.objects()) {
      info.addObjects(
          ObjectInfo.newBuilder()
              .setName(names.fit(object.name()))
              .setModel(names.fit(object.file()))
              .setFirstNode(scene.firstNode(info.getObjectsCount()))
              .setNodeCount(object.content().nodeCount()));
    }
    models.forEach(
        model ->
            model.materials().forEach(material -> info.addMaterials(names.fit(material.name()))));
    scene.modelsByNode().forEach(model -> addNodes(info, model.scene().nodes(), names));
    return info.build();
  }

  private static void addNodes(SceneInfo.Builder info, List<Node> nodes, NameBudget names) {
    int first = info.getNodesCount();
    nodes.forEach(node -> info.addNodes(names.fit(node.name())).addNodeParents(-1));
    for (int i = 0; i < nodes.size(); i++) {
      for (int child : nodes.get(i).children()) {
        info.setNodeParents(first + child, first + i);
      }
    }
  }

  private static final class NameBudget {
    private long left;

    NameBudget(long bytes) {
      left = bytes;
    }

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
