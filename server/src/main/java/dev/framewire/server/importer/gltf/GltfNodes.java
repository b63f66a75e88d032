package dev.framewire.server.importer.gltf;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.NodeTree;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.builder.Transforms;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Transform;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.joml.Matrix4f;
import org.joml.Quaternionf;
import org.jspecify.annotations.Nullable;

/** Reads a glTF's nodes, with their cameras, lights and instances. */
final class GltfNodes {
  private static final List<String> INSTANCE_ATTRIBUTES =
      List.of("TRANSLATION", "ROTATION", "SCALE");

  private final Json gltf;
  private final GltfAccessors accessors;
  private final SceneBuilder scene;
  private final Budget budget;

  GltfNodes(Json gltf, GltfAccessors accessors, SceneBuilder scene, Budget budget) {
    this.gltf = gltf;
    this.accessors = accessors;
    this.scene = scene;
    this.budget = budget;
  }

  /** Reads all that needs no buffer, which leaves the instances. */
  void readTree() {
    budget.check(Limit.NODES, gltf.get("nodes").size(), "nodes");
    for (Json camera : gltf.get("cameras").items()) {
      scene.cameras.add(camera(camera));
    }
    for (Json light : gltf.extension(GltfExtensions.LIGHTS).get("lights").items()) {
      scene.lights.add(light(light));
    }
    for (Json node : gltf.get("nodes").items()) {
      scene.nodes.add(node(node, null, null));
    }
    for (int i = 0; gltf.get("nodes").size() == 0 && i < gltf.get("meshes").size(); i++) {
      scene.addNode("", Transform.IDENTITY, List.of(), i);
    }
    readRoots();
  }

  /** The scene to draw, of a file that has any. */
  static Json chosenScene(Json gltf) {
    Json scenes = gltf.get("scenes");
    return gltf.get("scene").exists() ? scenes.at(gltf.get("scene")) : scenes.at(0);
  }

  private void readRoots() {
    Json scenes = gltf.get("scenes");
    var roots = new LinkedHashSet<Integer>();
    int[] parents = NodeTree.parents(scene.nodes);
    if (scenes.size() == 0 || gltf.get("nodes").size() == 0) {
      for (int i = 0; i < parents.length; i++) {
        if (parents[i] < 0) {
          roots.add(i);
        }
      }
    } else {

      for (Json root : chosenScene(gltf).get("nodes").items()) {
        roots.add(root.index(parents.length));
      }
    }
    for (int root : roots) {
      // Some exporters list every node of a scene, and not just its roots.
      if (!roots.contains(parents[root])) {
        scene.roots.add(root);
      }
    }
  }

  /** Adds what needs the buffers and the meshes to a node that is drawn. */
  void complete(int index) {
    Json nodes = gltf.get("nodes");
    int mesh = scene.nodes.get(index).mesh();
    if (mesh < 0 || index >= nodes.size()) {
      return;
    }
    Json node = nodes.at(index);
    int targets = scene.meshes.get(mesh).weights().length;
    float[] weights =
        node.get("weights").exists() ? node.get("weights").floats(budget.floats(targets)) : null;
    float[] instances = instanceAttributes(node).keys().isEmpty() ? null : instances(index);
    if (weights != null || instances != null) {
      scene.nodes.set(index, node(node, weights, instances));
    }
  }

  private Node node(Json node, float @Nullable [] weights, float @Nullable [] instances) {
    var children = new ArrayList<Integer>();
    for (Json child : node.get("children").items()) {
      children.add(child.index(gltf.get("nodes").size()));
    }
    return new Node(
        node.name(),
        transform(node),
        List.copyOf(children),
        node.get("mesh").optionalIndex(gltf.get("meshes").size()),
        node.get("skin").optionalIndex(gltf.get("skins").size()),
        node.get("camera").optionalIndex(scene.cameras.size()),
        node.extension(GltfExtensions.LIGHTS).get("light").optionalIndex(scene.lights.size()),
        weights,
        instances,
        !node.extension(GltfExtensions.VISIBILITY).get("visible").text("").equals("false"));
  }

  private static Transform transform(Json node) {
    if (node.get("matrix").exists()) {
      return new Transform.Matrix(node.get("matrix").numbers(new double[16]));
    }
    return Transforms.trs(
        node.get("translation").numbers(0, 0, 0),
        node.get("rotation").numbers(0, 0, 0, 1),
        node.get("scale").numbers(1, 1, 1));
  }

  private static Json instanceAttributes(Json node) {
    return node.extension(GltfExtensions.INSTANCING).get("attributes");
  }

  /** How many times the node draws its mesh, from headers alone. */
  long copies(int index) {
    if (index >= gltf.get("nodes").size()) {
      return 1;
    }
    Json attributes = instanceAttributes(gltf.get("nodes").at(index));
    Set<String> names = attributes.keys();
    return names.isEmpty() ? 1 : accessors.count(attributes.get(names.iterator().next()));
  }

  private float[] instances(int index) {
    Json attributes = instanceAttributes(gltf.get("nodes").at(index));
    long count = copies(index);
    for (String name : INSTANCE_ATTRIBUTES) {
      Json reference = attributes.get(name);
      if (reference.exists() && accessors.count(reference) != count) {
        throw BadModel.expected(
            "count of " + reference.path(), accessors.count(reference), count + ", as the others");
      }
    }
    float[] matrices = budget.floats(Counts.multiply(count, 16));
    float[] translations = optional(attributes.get("TRANSLATION"), 3);
    float[] rotations = optional(attributes.get("ROTATION"), 4);
    float[] scales = optional(attributes.get("SCALE"), 3);
    var matrix = new Matrix4f();
    var rotation = new Quaternionf();
    for (int i = 0; i < count; i++) {
      matrix.identity();
      if (translations != null) {
        matrix.translate(translations[i * 3], translations[i * 3 + 1], translations[i * 3 + 2]);
      }
      if (rotations != null) {
        int at = i * 4;
        rotation.set(rotations[at], rotations[at + 1], rotations[at + 2], rotations[at + 3]);
        matrix.rotate(rotation.lengthSquared() == 0 ? rotation.identity() : rotation.normalize());
      }
      if (scales != null) {
        matrix.scale(scales[i * 3], scales[i * 3 + 1], scales[i * 3 + 2]);
      }
      matrix.get(matrices, i * 16);
    }
    return matrices;
  }

  private float @Nullable [] optional(Json reference, int width) {
    return reference.exists() ? accessors.floats(reference, width) : null;
  }

  private static SceneCamera camera(Json camera) {
    boolean orthographic = camera.get("type").text("").equals("orthographic");
    Json lens = camera.get(orthographic ? "orthographic" : "perspective");
    Json extent = lens.get(orthographic ? "ymag" : "yfov");
    double size = Math.abs(extent.number());
    if (size == 0 || (!orthographic && size >= Math.PI)) {
      throw extent.wrong(orthographic ? "more than 0" : "more than 0 and less than pi");
    }
    double near = Math.max(0, lens.get("znear").number(0));
    double far = lens.get("zfar").distance();
    return new SceneCamera(
        camera.name(),
        orthographic,
        size,
        near > 0 || orthographic ? near : 1e-3,
        far > Math.max(near, 1e-3) ? far : Double.POSITIVE_INFINITY);
  }

  private static Light light(Json light) {
    Light.Type type =
        switch (light.get("type").text("")) {
          case "directional" -> Light.Type.DIRECTIONAL;
          case "point" -> Light.Type.POINT;
          case "spot" -> Light.Type.SPOT;
          default -> throw light.get("type").wrong("directional, point or spot");
        };
    return new Light(
        type,
        light.get("color").floats(1, 1, 1),
        (float) Math.max(0, light.get("intensity").number(1)),
        light.get("range").distance(),
        (float) light.get("spot").get("innerConeAngle").number(0),
        (float) light.get("spot").get("outerConeAngle").number(Math.PI / 4));
  }
}
