package dev.framewire.server.importer.gltf;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a glTF's meshes. */
final class GltfMeshes {
  private static final int POINTS = 0;
  private static final int LINES = 1;
  private static final int LINE_LOOP = 2;
  private static final int LINE_STRIP = 3;
  private static final int TRIANGLES = 4;
  private static final int TRIANGLE_STRIP = 5;
  private static final int TRIANGLE_FAN = 6;

  private static final Primitive.MorphTarget NO_TARGET =
      new Primitive.MorphTarget(null, null, null);

  private final GltfAccessors accessors;
  private final GltfDraco draco;
  private final SceneBuilder scene;
  private final Budget budget;
  private final IdentityHashMap<float[], float[]> colors = new IdentityHashMap<>();

  /** By the arrays that they were made from, which compare by identity. */
  private final Map<List<float[]>, Primitive.Influences> influences = new HashMap<>();

  GltfMeshes(GltfAccessors accessors, GltfDraco draco, SceneBuilder scene, Budget budget) {
    this.accessors = accessors;
    this.draco = draco;
    this.scene = scene;
    this.budget = budget;
  }

  /** The mesh's triangles, lines and points, from its accessors' headers alone. */
  long countElements(Json mesh) {
    long total = 0;
    for (Json primitive : drawable(mesh)) {
      Json indices = primitive.get("indices");
      long corners = accessors.count(indices.exists() ? indices : position(primitive));
      total = Counts.add(total, elements(mode(primitive), corners));
    }
    return total;
  }

  /** The primitives that have positions. */
  static List<Json> drawable(Json mesh) {
    List<Json> primitives = mesh.get("primitives").items();
    primitives.removeIf(primitive -> !position(primitive).exists());
    return primitives;
  }

  static Json position(Json primitive) {
    return primitive.get("attributes").get("POSITION");
  }

  static int targetCount(Json mesh) {
    int count = 0;
    for (Json primitive : drawable(mesh)) {
      count = Math.max(count, primitive.get("targets").size());
    }
    return count;
  }

  private static int mode(Json primitive) {
    Json mode = primitive.get("mode");
    return mode.exists() ? mode.index(TRIANGLE_FAN + 1) : TRIANGLES;
  }

  private static long elements(int mode, long corners) {
    return switch (mode) {
      case POINTS -> corners;
      case LINES -> corners / 2;
      case LINE_LOOP -> corners < 2 ? 0 : corners;
      case LINE_STRIP -> Math.max(0, corners - 1);
      case TRIANGLES -> corners / 3;
      default -> Math.max(0, corners - 2);
    };
  }

  Mesh read(Json mesh) {
    int targets = targetCount(mesh);
    var primitives = new ArrayList<Primitive>();
    for (Json primitive : drawable(mesh)) {
      budget.reserve(targets, 32);
      primitives.add(readPrimitive(primitive, targets));
    }
    return new Mesh(mesh.name(), primitives, mesh.get("weights").floats(new float[targets]));
  }

  private Primitive readPrimitive(Json primitive, int targetCount) {
    float[] positions = requireNonNull(attribute(primitive, "POSITION", 3));
    var texCoords = new ArrayList<float[]>();
    for (float[] set; (set = attribute(primitive, "TEXCOORD_" + texCoords.size(), 2)) != null; ) {
      texCoords.add(set);
    }
    int mode = mode(primitive);
    int[] indices = draco.indices(primitive);
    if (indices != null) {
      mode = TRIANGLES;
    } else if (primitive.get("indices").exists()) {
      indices = accessors.indices(primitive.get("indices"));
    }
    if (mode != POINTS && mode != LINES && mode != TRIANGLES) {
      indices =
          unroll(mode, indices == null ? Indices.sequence(positions.length / 3, budget) : indices);
    }
    float[] normals = attribute(primitive, "NORMAL", 3);
    return new Primitive(
        mode == POINTS
            ? Primitive.Mode.POINTS
            : mode < TRIANGLES ? Primitive.Mode.LINES : Primitive.Mode.TRIANGLES,
        positions,
        normals,
        normals == null ? null : attribute(primitive, "TANGENT", 4),
        List.copyOf(texCoords),
        colors(primitive),
        influences(primitive),
        targets(primitive.get("targets"), targetCount),
        indices,
        primitive.get("material").optionalIndex(scene.materials.size()),
        variantMaterials(primitive));
  }

  private float @Nullable [] attribute(Json primitive, String name, int width) {
    Json reference = primitive.get("attributes").get(name);
    if (!reference.exists()) {
      return null;
    }
    accessors.requireWidth(reference, width);
    float[] decoded = draco.attribute(primitive, name);
    if (decoded != null) {
      return decoded;
    }
    long vertices = accessors.count(position(primitive));
    if (accessors.count(reference) != vertices) {
      throw BadModel.expected(
          "count of " + reference.path(), accessors.count(reference), vertices + ", as POSITION");
    }
    return accessors.floats(reference, width);
  }

  private int[] unroll(int mode, int[] from) {
    int count = (int) elements(mode, from.length);
    int[] to = budget.ints(count * (mode < TRIANGLES ? 2L : 3L));
    for (int i = 0; i < count; i++) {
      if (mode < TRIANGLES) {
        to[i * 2] = from[i];
        to[i * 2 + 1] = from[(i + 1) % from.length];
      } else if (mode == TRIANGLE_STRIP) {
        to[i * 3] = from[i];
        to[i * 3 + 1] = from[i + 1 + i % 2];
        to[i * 3 + 2] = from[i + 2 - i % 2];
      } else {
        to[i * 3] = from[i + 1];
        to[i * 3 + 1] = from[i + 2];
        to[i * 3 + 2] = from[0];
      }
    }
    return to;
  }

  private float @Nullable [] colors(Json primitive) {
    Json reference = primitive.get("attributes").get("COLOR_0");
    if (!reference.exists()) {
      return null;
    }
    int width = accessors.width(reference) == 3 ? 3 : 4;
    float[] values = requireNonNull(attribute(primitive, "COLOR_0", width));
    float one = (float) accessors.impliedOne(reference);
    if (width == 4 && one == 1) {
      return values;
    }
    return colors.computeIfAbsent(
        values,
        key -> {
          float[] rgba = budget.floats(values.length / width * 4L);
          for (int i = 0; i < rgba.length; i++) {
            rgba[i] = i % 4 < width ? values[i / 4 * width + i % 4] / one : 1;
          }
          return rgba;
        });
  }

  private Primitive.@Nullable Influences influences(Json primitive) {
    var sets = new ArrayList<float[]>();
    while (true) {
      float[] joints = attribute(primitive, "JOINTS_" + sets.size() / 2, 4);
      float[] weights = attribute(primitive, "WEIGHTS_" + sets.size() / 2, 4);
      if (joints == null || weights == null) {
        return sets.isEmpty() ? null : influences.computeIfAbsent(sets, this::interleave);
      }
      sets.add(joints);
      sets.add(weights);
    }
  }

  private Primitive.Influences interleave(List<float[]> sets) {
    int perVertex = sets.size() * 2;
    int[] joints = budget.ints((long) sets.get(0).length / 4 * perVertex);
    float[] weights = budget.floats(joints.length);
    for (int set = 0; set < sets.size() / 2; set++) {
      float[] setJoints = sets.get(set * 2);
      float[] setWeights = sets.get(set * 2 + 1);
      for (int i = 0; i < setJoints.length; i++) {
        int at = i / 4 * perVertex + set * 4 + i % 4;
        joints[at] = (int) setJoints[i];
        weights[at] = setWeights[i];
      }
    }
    return Primitives.influences(perVertex, joints, weights);
  }

  private List<Primitive.MorphTarget> targets(Json list, int count) {
    var targets = new ArrayList<Primitive.MorphTarget>(count);
    for (Json target : list.items()) {
      targets.add(
          new Primitive.MorphTarget(
              displacements(target.get("POSITION")),
              displacements(target.get("NORMAL")),
              displacements(target.get("TANGENT"))));
    }
    targets.addAll(Collections.nCopies(count - targets.size(), NO_TARGET));
    return List.copyOf(targets);
  }

  private float @Nullable [] displacements(Json reference) {
    return reference.exists() ? accessors.floats(reference, 3) : null;
  }

  private Map<Integer, Integer> variantMaterials(Json primitive) {
    var materials = new HashMap<Integer, Integer>();
    for (Json mapping : primitive.extension(GltfExtensions.VARIANTS).get("mappings").items()) {
      int material = mapping.get("material").index(scene.materials.size());
      for (Json variant : mapping.get("variants").items()) {
        materials.put(variant.index(scene.variants.size()), material);
      }
    }
    return Map.copyOf(materials);
  }
}
