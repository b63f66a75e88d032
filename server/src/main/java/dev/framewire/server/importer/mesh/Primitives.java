package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes primitives from others. */
public final class Primitives {
  private Primitives() {}

  /** A primitive with none of the attributes that only glTF and animated formats have. */
  public static Primitive plain(
      Primitive.Mode mode,
      float[] positions,
      float @Nullable [] normals,
      float @Nullable [] texCoords,
      float @Nullable [] colors,
      int @Nullable [] indices,
      int material) {
    return new Primitive(
        mode,
        positions,
        normals,
        null,
        texCoords == null ? List.of() : List.of(texCoords),
        colors,
        null,
        List.of(),
        indices,
        material,
        Map.of());
  }

  public static Primitive with(
      Primitive source, float @Nullable [] normals, int @Nullable [] indices) {
    return new Primitive(
        source.mode(),
        source.positions(),
        normals,
        normals == null ? null : source.tangents(),
        source.texCoords(),
        source.colors(),
        source.influences(),
        source.targets(),
        indices,
        source.material(),
        source.variantMaterials());
  }

  /** A primitive whose vertex {@code i} is the source's vertex {@code picks[i]}. */
  public static Primitive pick(Primitive source, int[] picks, int[] indices, Budget budget) {
    var texCoords = new ArrayList<float[]>();
    for (float[] set : source.texCoords()) {
      texCoords.add(gather(set, 2, picks, budget));
    }
    var targets = new ArrayList<Primitive.MorphTarget>();
    for (Primitive.MorphTarget target : source.targets()) {
      targets.add(
          new Primitive.MorphTarget(
              gatherIfAny(target.positions(), 3, picks, budget),
              gatherIfAny(target.normals(), 3, picks, budget),
              gatherIfAny(target.tangents(), 3, picks, budget)));
    }
    Primitive.Influences influences = source.influences();
    if (influences != null) {
      int width = influences.perVertex();
      int[] joints = budget.ints((long) picks.length * width);
      for (int i = 0; i < picks.length; i++) {
        System.arraycopy(influences.joints(), picks[i] * width, joints, i * width, width);
      }
      influences =
          new Primitive.Influences(
              width, joints, gather(influences.weights(), width, picks, budget));
    }
    return new Primitive(
        source.mode(),
        gather(source.positions(), 3, picks, budget),
        gatherIfAny(source.normals(), 3, picks, budget),
        gatherIfAny(source.tangents(), 4, picks, budget),
        texCoords,
        gatherIfAny(source.colors(), 4, picks, budget),
        influences,
        targets,
        indices,
        source.material(),
        source.variantMaterials());
  }

  /** The primitive without the vertices that its indices do not use. */
  public static Primitive compact(Primitive source, int[] indices, Budget budget) {
    try (var used = new TripleIndex(indices.length / 4, budget)) {
      int[] renumbered = budget.ints(indices.length);
      for (int i = 0; i < indices.length; i++) {
        renumbered[i] = used.add(indices[i], 0, 0);
      }
      return pick(source, used.column(0), renumbered, budget);
    }
  }

  /** Items of {@code width} floats each, in the order of the picks. */
  public static float[] gather(float[] values, int width, int[] picks, Budget budget) {
    float[] gathered = budget.floats((long) picks.length * width);
    for (int i = 0; i < picks.length; i++) {
      for (int c = 0; c < width; c++) {
        gathered[i * width + c] = values[picks[i] * width + c];
      }
    }
    return gathered;
  }

  public static float @Nullable [] gatherIfAny(
      float @Nullable [] values, int width, int[] picks, Budget budget) {
    return values == null ? null : gather(values, width, picks, budget);
  }

  /** Takes the arrays, and makes each vertex's weights sum to 1. */
  public static Primitive.Influences influences(int perVertex, int[] joints, float[] weights) {
    for (int at = 0; at < weights.length; at += perVertex) {
      double sum = 0;
      for (int i = at; i < at + perVertex; i++) {
        if (weights[i] > 0 && Float.isFinite(weights[i])) {
          sum += weights[i];
        } else {
          // Exporters leave any number in a joint that has no weight.
          weights[i] = 0;
          joints[i] = 0;
        }
      }
      for (int i = at; i < at + perVertex; i++) {
        weights[i] = sum > 0 ? (float) (weights[i] / sum) : i == at ? 1 : 0;
      }
    }
    return new Primitive.Influences(perVertex, joints, weights);
  }

  public static Primitive withMaterial(Primitive source, int material) {
    return new Primitive(
        source.mode(),
        source.positions(),
        source.normals(),
        source.tangents(),
        source.texCoords(),
        source.colors(),
        source.influences(),
        source.targets(),
        source.indices(),
        material,
        source.variantMaterials());
  }

  /** Splits triangles by a number that each is given. The parts keep the source's material. */
  public static Map<Integer, Primitive> split(
      Primitive source, IntUnaryOperator groupOfTriangle, Budget budget) {
    int[] indices = Indices.of(source, budget);
    var groups = new TreeMap<Integer, IntList>();
    for (int at = 0; at < indices.length; at += 3) {
      budget.poll(at);
      groups
          .computeIfAbsent(groupOfTriangle.applyAsInt(at / 3), key -> new IntList(budget))
          .add(indices[at], indices[at + 1], indices[at + 2]);
    }
    var parts = new TreeMap<Integer, Primitive>();
    groups.forEach(
        (group, list) ->
            parts.put(
                group, groups.size() == 1 ? source : compact(source, list.toArray(), budget)));
    return parts;
  }
}
