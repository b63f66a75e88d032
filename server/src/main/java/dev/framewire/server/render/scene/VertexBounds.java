package dev.framewire.server.render.scene;

import java.util.BitSet;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * The vertices of a shape, arranged to tell quickly how far it reaches in a direction. Immutable.
 */
public final class VertexBounds {
  /** Consecutive vertices tend to be close together, so a box around them is worth testing. */
  private static final int BLOCK = 3 * 256;

  private final float[] points;

  /** For each block and then for the whole: the least x, y and z, then the greatest. */
  private final float[] boxes;

  private final int whole;

  private VertexBounds(float[] points) {
    this.points = points;
    whole = (points.length + BLOCK - 1) / BLOCK;
    boxes = new float[6 * whole + 6];
    for (int block = 0; block < whole; block++) {
      enclose(block, points, block * BLOCK, Math.min(points.length, (block + 1) * BLOCK));
    }
    enclose(whole, boxes, 0, 6 * whole);
  }

  /** The bounds of the vertices that the indices use, of which there is at least one. */
  public static VertexBounds of(float[] positions, int @Nullable [] indices) {
    if (indices == null) {
      return new VertexBounds(positions);
    }
    var used = new BitSet();
    for (int index : indices) {
      used.set(index);
    }
    int count = used.cardinality();
    if (3 * count == positions.length) {
      return new VertexBounds(positions);
    }
    float[] points = new float[3 * count];
    int vertex = -1;
    for (int i = 0; i < count; i++) {
      vertex = used.nextSetBit(vertex + 1);
      System.arraycopy(positions, 3 * vertex, points, 3 * i, 3);
    }
    return new VertexBounds(points);
  }

  public double centre(int axis) {
    return ((double) boxes[6 * whole + 3 + axis] + boxes[6 * whole + axis]) / 2;
  }

  public double halfSize(int axis) {
    return ((double) boxes[6 * whole + 3 + axis] - boxes[6 * whole + axis]) / 2;
  }

  public int size() {
    return points.length / 3;
  }

  public Vector3d vertex(int index, Vector3d into) {
    return into.set(points[3 * index], points[3 * index + 1], points[3 * index + 2]);
  }

  /** Half the diagonal of its box. */
  public double radius() {
    return Vector3d.length(halfSize(0), halfSize(1), halfSize(2));
  }

  /** No vertex has a greater dot product with the direction than this. */
  double boxReach(double x, double y, double z) {
    return boxReach(whole, x, y, z);
  }

  /** The greatest dot product of a vertex with the direction, or {@code known} if that is more. */
  double reach(double x, double y, double z, double known) {
    if (boxReach(whole, x, y, z) <= known) {
      return known;
    }
    int likeliest = 0;
    double bound = Double.NEGATIVE_INFINITY;
    for (int block = 0; block < whole; block++) {
      double candidate = boxReach(block, x, y, z);
      if (candidate > bound) {
        bound = candidate;
        likeliest = block;
      }
    }
    double best = scan(likeliest, x, y, z, known);
    for (int block = 0; block < whole; block++) {
      if (block != likeliest && boxReach(block, x, y, z) > best) {
        best = scan(block, x, y, z, best);
      }
    }
    return best;
  }

  private double scan(int block, double x, double y, double z, double known) {
    double best = known;
    int end = Math.min(points.length, (block + 1) * BLOCK);
    for (int i = block * BLOCK; i < end; i += 3) {
      double reach = x * points[i] + y * points[i + 1] + z * points[i + 2];
      if (reach > best) {
        best = reach;
      }
    }
    return best;
  }

  private double boxReach(int box, double x, double y, double z) {
    int at = 6 * box;
    return x * boxes[at + (x > 0 ? 3 : 0)]
        + y * boxes[at + (y > 0 ? 4 : 1)]
        + z * boxes[at + (z > 0 ? 5 : 2)];
  }

  private void enclose(int box, float[] source, int from, int to) {
    for (int axis = 0; axis < 3; axis++) {
      float least = Float.POSITIVE_INFINITY;
      float greatest = Float.NEGATIVE_INFINITY;
      for (int i = from + axis; i < to; i += 3) {
        least = Math.min(least, source[i]);
        greatest = Math.max(greatest, source[i]);
      }
      boxes[6 * box + axis] = least;
      boxes[6 * box + 3 + axis] = greatest;
    }
  }
}
