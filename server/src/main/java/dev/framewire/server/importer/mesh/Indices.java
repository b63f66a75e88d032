package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.scene.Primitive;

/** Works on index lists. */
public final class Indices {
  private Indices() {}

  /** The highest index, taking each as unsigned; 0 if there are none. */
  public static int highest(int[] indices) {
    int highest = Integer.MIN_VALUE;
    for (int index : indices) {
      highest = Math.max(highest, index + Integer.MIN_VALUE);
    }
    highest -= Integer.MIN_VALUE;
    return highest < 0 ? Integer.MAX_VALUE : highest;
  }

  /** The primitive's indices, or its vertices in order. */
  public static int[] of(Primitive primitive, Budget budget) {
    int[] indices = primitive.indices();
    return indices != null ? indices : sequence(primitive.vertexCount(), budget);
  }

  public static int[] sequence(int count, Budget budget) {
    int[] indices = budget.ints(count);
    for (int i = 0; i < count; i++) {
      indices[i] = i;
    }
    return indices;
  }

  /** The vertex at a place in the primitive's index list. */
  public static int vertex(Primitive primitive, int corner) {
    int[] indices = primitive.indices();
    return indices == null ? corner : indices[corner];
  }
}
