package dev.framewire.server.importer.mesh;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.scene.Primitive;
import java.util.Arrays;
import java.util.BitSet;

/** Measures the triangles of a primitive whose indices are in range. */
public final class Triangles {
  /** Normals count as being on one side of a face only if they are clear of its plane. */
  private static final float MIN_COSINE = 0.2f;

  private Triangles() {}

  /** Writes a triangle's unit normal, or zero. */
  static void normal(Primitive part, int triangle, float[] out) {
    CreaseNormals.faceNormal(
        part.positions(),
        Indices.vertex(part, triangle * 3),
        Indices.vertex(part, triangle * 3 + 1),
        Indices.vertex(part, triangle * 3 + 2),
        out,
        0);
  }

  /** The same for vertices at the same position. */
  static long hash(float[] positions, int vertex) {
    long hash = 0;
    for (int at = vertex * 3; at < vertex * 3 + 3; at++) {
      hash = (hash + Float.floatToRawIntBits(positions[at] + 0f) + 1) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 29;
    }
    return hash;
  }

  /** True if each edge is run along as often in one direction as in the other, as on a solid. */
  public static boolean isClosed(Primitive part) {
    long sum = 0;
    for (int corner = 0; corner < part.elementCount() * 3; corner++) {
      long from = hash(part.positions(), Indices.vertex(part, corner));
      long to =
          hash(part.positions(), Indices.vertex(part, corner % 3 == 2 ? corner - 2 : corner + 1));
      sum += from * Long.rotateLeft(to, 32) - to * Long.rotateLeft(from, 32);
    }
    return sum == 0;
  }

  /** The triangles whose three vertex normals all point out of their back. */
  public static BitSet againstNormals(Primitive part, Budget budget) {
    var found = new BitSet();
    float[] normals = part.normals();
    var face = new float[3];
    for (int triangle = 0; normals != null && triangle < part.elementCount(); triangle++) {
      budget.poll(triangle);
      normal(part, triangle, face);
      boolean against = true;
      for (int c = 0; against && c < 3; c++) {
        int at = Indices.vertex(part, triangle * 3 + c) * 3;
        against =
            normals[at] * face[0] + normals[at + 1] * face[1] + normals[at + 2] * face[2]
                < -MIN_COSINE;
      }
      if (against) {
        found.set(triangle);
      }
    }
    return found;
  }

  /** The primitive with some triangles wound the other way. */
  public static Primitive rewind(Primitive part, BitSet triangles, Budget budget) {
    int[] indices = budget.ints(part.elementCount() * 3L);
    Arrays.setAll(
        indices,
        corner ->
            Indices.vertex(
                part, triangles.get(corner / 3) ? corner / 3 * 3 + (3 - corner % 3) % 3 : corner));
    return Primitives.with(part, part.normals(), indices);
  }

  /** The primitive with the normals of some triangles reversed, on vertices of their own. */
  public static Primitive reverseNormals(Primitive part, BitSet triangles, Budget budget) {
    int[] indices = budget.ints(part.elementCount() * 3L);
    try (var vertices = new TripleIndex(part.vertexCount(), budget)) {
      Arrays.setAll(
          indices,
          corner ->
              vertices.add(Indices.vertex(part, corner), triangles.get(corner / 3) ? -1 : 1, 0));
      Primitive split = Primitives.pick(part, vertices.column(0), indices, budget);
      float[] normals = requireNonNull(split.normals());
      for (int i = 0; i < normals.length; i++) {
        normals[i] *= (float) vertices.get(i / 3, 1);
      }
      return split;
    }
  }
}
