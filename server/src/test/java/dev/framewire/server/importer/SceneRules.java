package dev.framewire.server.importer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limits;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Transform;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The promises of {@link Scene}, stated apart from the code that keeps them. */
public final class SceneRules {
  private SceneRules() {}

  public static Scene check(Scene scene) {
    var seen = new HashSet<Integer>();
    var pending = new ArrayDeque<>(scene.roots());
    while (!pending.isEmpty()) {
      hold(seen.add(pending.peek()), "a forest");
      Node node = scene.nodes().get(pending.poll());
      pending.addAll(node.children());
      for (Primitive part :
          node.mesh() < 0 ? List.<Primitive>of() : scene.meshes().get(node.mesh()).primitives()) {
        if (node.skin() >= 0 && part.influences() != null) {
          within(part.influences().joints(), scene.skins().get(node.skin()).joints().length);
        }
      }
    }
    for (Mesh mesh : scene.meshes()) {
      for (Primitive part : mesh.primitives()) {
        check(part);
        hold(part.material() < scene.materials().size(), "a material in range");
        hold(part.targets().size() == mesh.weights().length, "a weight for each target");
      }
    }
    for (Material material : scene.materials()) {
      material.factors().values().forEach(values -> finite(values, values.length));
      material.textures().values().forEach(use -> scene.images().get(use.image()));
    }
    for (Animation animation : scene.animations()) {
      for (Animation.Track track : animation.tracks()) {
        finite(track.values(), track.values().length);
        hold(
            track.property() == Animation.Property.WEIGHTS
                || scene.nodes().get(track.node()).transform() instanceof Transform.Trs,
            "a transform that can be animated");
      }
    }
    return scene;
  }

  private static void check(Primitive part) {
    int vertices = part.vertexCount();
    finite(part.positions(), vertices * 3);
    finite(part.normals(), vertices * 3);
    finite(part.tangents(), vertices * 4);
    finite(part.colors(), vertices * 4);
    part.texCoords().forEach(set -> finite(set, vertices * 2));
    part.targets().forEach(target -> finite(target.positions(), vertices * 3));
    int corners = part.indices() == null ? vertices : part.indices().length;
    hold(corners > 0 && corners % part.mode().corners() == 0, "whole elements");
    if (part.indices() != null) {
      within(part.indices(), vertices);
    }
  }

  private static void within(int[] indices, int count) {
    hold(Arrays.stream(indices).allMatch(i -> i >= 0 && i < count), "indices in range");
  }

  private static void finite(float @Nullable [] values, int length) {
    for (int i = 0; values != null && i < values.length; i++) {
      hold(values.length == length && Float.isFinite(values[i]), "whole and finite arrays");
    }
  }

  private static void hold(boolean promise, String what) {
    if (!promise) {
      throw new AssertionError("the scene lacks " + what);
    }
  }

  public static Primitive first(Scene scene) {
    return scene.meshes().get(0).primitives().get(0);
  }

  /** An attribute for each corner in turn, whatever the indexing. */
  public static float[] byCorner(Primitive part, float[] values) {
    var budget = new Budget(Limits.DEFAULT, new Cancellation());
    return Primitives.gather(
        values, values.length / part.vertexCount(), Indices.of(part, budget), budget);
  }

  /** All that decides the picture of a scene with one level of nodes, and its warnings. */
  public static String looks(Scene scene) {
    var text = new StringBuilder(Arrays.toString(scene.orientation())).append(scene.warnings());
    for (Mesh mesh : scene.meshes()) {
      for (Primitive part : mesh.primitives()) {
        var arrays = new ArrayList<>(part.texCoords());
        Collections.addAll(arrays, part.positions(), part.normals(), part.colors());
        for (float[] values : arrays) {
          text.append(values == null ? "-" : Arrays.toString(byCorner(part, values))).append('\n');
        }
        Material material =
            part.material() < 0 ? Material.DEFAULT : scene.materials().get(part.material());
        text.append(material.alphaMode());
        for (Factor factor : Factor.values()) {
          text.append(Arrays.toString(material.vector(factor)));
        }
        material
            .textures()
            .forEach(
                (slot, use) ->
                    text.append(List.of(slot, use.sampling(), use.transform()))
                        .append(scene.images().get(use.image()).bytes().hashCode()));
      }
    }
    return text.toString();
  }
}
