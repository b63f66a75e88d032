package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Primitive;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a skinned or morphed primitive in any pose, at a cost that grows with its joints and
 * targets and not with its vertices. Immutable.
 */
final class DeformationBounds {
  /** A primitive with no more vertices than this is bounded exactly. */
  private static final int EXACT_VERTICES = 4096;

  private static final int DIRECTIONS = 27;

  private final Primitive primitive;

  /** By joint: the least and the greatest x, y and z of the vertices that it moves. */
  private final Map<Integer, float[]> boxes = new HashMap<>();

  /** By target: the same of its displacements. */
  private final float[][] displacements;

  private final int[] samples;

  DeformationBounds(Primitive primitive) {
    this.primitive = primitive;
    var used = new BitSet();
    int[] indices = primitive.indices();
    if (indices == null) {
      used.set(0, primitive.vertexCount());
    } else {
      Arrays.stream(indices).forEach(used::set);
    }
    displacements = new float[primitive.targets().size()][6];
    samples = (isExact() ? used : measure(used)).stream().toArray();
  }

  boolean isExact() {
    return primitive.vertexCount() <= EXACT_VERTICES;
  }

  /**
   * Vertices whose outline is very near to that of them all: the outermost of each joint and
   * target.
   */
  int[] samples() {
    return samples;
  }

  /**
   * Points whose convex hull holds every posed vertex: the corners of each joint's box. A blend of
   * joints lies between what each would give alone.
   */
  VertexBounds enclosing(double[] weights, IntFunction<Matrix4x3dc> jointMatrix) {
    double[] growth = new double[6];
    for (int target = 0; target < Math.min(weights.length, displacements.length); target++) {
      for (int i = 0; i < 6; i++) {
        growth[i] += weights[target] * displacements[target][weights[target] > 0 ? i : (i + 3) % 6];
      }
    }
    float[] corners = new float[3 * 8 * boxes.size()];
    var corner = new Vector3d();
    int at = 0;
    for (Map.Entry<Integer, float[]> box : boxes.entrySet()) {
      Matrix4x3dc matrix = jointMatrix.apply(box.getKey());
      for (int i = 0; i < 8; i++) {
        for (int axis = 0; axis < 3; axis++) {
          int side = axis + 3 * (i >> axis & 1);
          corner.setComponent(axis, box.getValue()[side] + growth[side]);
        }
        matrix.transformPosition(corner);
        for (int axis = 0; axis < 3; axis++) {
          corners[at++] = (float) corner.get(axis);
        }
      }
    }
    return VertexBounds.of(corners, null);
  }

  /** Fills the boxes, and chooses the samples. */
  private BitSet measure(BitSet used) {
    float[] positions = primitive.positions();
    Primitive.Influences influences = primitive.influences();
    Map<Integer, Extremes> extremes = new HashMap<>();
    var chosen = new BitSet();
    int stride = primitive.vertexCount() / 1024 | 1;
    for (int vertex = used.nextSetBit(0); vertex >= 0; vertex = used.nextSetBit(vertex + 1)) {
      chosen.set(vertex, vertex % stride == 0);
      int count = influences == null ? 1 : influences.perVertex();
      for (int i = vertex * count; i < (vertex + 1) * count; i++) {
        float weight = influences == null ? 1 : influences.weights()[i];
        int joint = influences == null ? 0 : influences.joints()[i];
        if (weight != 0) {
          float[] box = boxes.get(joint);
          if (box == null) {
            box = boxAt(positions, 3 * vertex);
            boxes.put(joint, box);
          }
          grow(box, positions, 3 * vertex);
        }
        if (weight > 0.3) {
          extremes.computeIfAbsent(joint, key -> new Extremes()).offer(vertex, positions, null);
        }
      }
    }
    for (int target = 0; target < displacements.length; target++) {
      float[] shifts = primitive.targets().get(target).positions();
      var moved = new Extremes();
      for (int vertex = used.nextSetBit(0);
          shifts != null && vertex >= 0;
          vertex = used.nextSetBit(vertex + 1)) {
        if (shifts[3 * vertex] != 0 || shifts[3 * vertex + 1] != 0 || shifts[3 * vertex + 2] != 0) {
          grow(displacements[target], shifts, 3 * vertex);
          moved.offer(vertex, positions, shifts);
        }
      }
      extremes.put(-1 - target, moved);
    }
    extremes
        .values()
        .forEach(
            found ->
                Arrays.stream(found.vertices).filter(vertex -> vertex >= 0).forEach(chosen::set));
    chosen.set(used.nextSetBit(0));
    return chosen;
  }

  private static float[] boxAt(float[] points, int at) {
    return new float[] {
      points[at], points[at + 1], points[at + 2], points[at], points[at + 1], points[at + 2]
    };
  }

  private static void grow(float[] box, float[] points, int at) {
    for (int axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], points[at + axis]);
      box[3 + axis] = Math.max(box[3 + axis], points[at + axis]);
    }
  }

  /** The outermost vertex toward each face, edge and corner of a cube. */
  private static final class Extremes {
    final int[] vertices = new int[DIRECTIONS];
    private final float[] reach = new float[DIRECTIONS];

    Extremes() {
      Arrays.fill(vertices, -1);
      Arrays.fill(reach, Float.NEGATIVE_INFINITY);
    }

    void offer(int vertex, float[] positions, float @Nullable [] shifts) {
      int at = 3 * vertex;
      float x = positions[at] + (shifts == null ? 0 : shifts[at]);
      float y = positions[at + 1] + (shifts == null ? 0 : shifts[at + 1]);
      float z = positions[at + 2] + (shifts == null ? 0 : shifts[at + 2]);
      for (int i = 0; i < DIRECTIONS; i++) {
        float along = x * (i % 3 - 1) + y * (i / 3 % 3 - 1) + z * (i / 9 - 1);
        if (along > reach[i]) {
          reach[i] = along;
          vertices[i] = vertex;
        }
      }
    }
  }
}
