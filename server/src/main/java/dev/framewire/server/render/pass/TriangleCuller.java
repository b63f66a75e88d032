package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.render.scene.VertexBounds;
import java.util.Arrays;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector4d;
import org.jspecify.annotations.Nullable;

/**
 * Finds the triangles of one instance that may cover a sample of a viewport. llvmpipe shades and
 * sets up every triangle on one thread, at many times the cost of this test, and in a dense mesh
 * most of them face away or fall between the samples.
 *
 * <p>A triangle is kept whenever rounding could matter, so the picture stays the same to the bit.
 */
final class TriangleCuller {
  /** Places are in fixed point, with this many bits for the fraction of a sample. */
  private static final int BITS = 8;

  private static final int SAMPLE = 1 << BITS;

  /** How far the rasteriser may place a vertex from where this does. */
  private static final int MARGIN = SAMPLE / 64;

  /** The x of a vertex that is behind the eye, or too near it to be placed within the margin. */
  private static final int UNKNOWN = Integer.MIN_VALUE;

  /** The most that the vertex shader's sums are off by, as a share of their terms. */
  private static final double ROUNDING = 0x1p-22;

  /** A triangle with more samples than this in its box is kept if it faces the right way. */
  private static final int MAX_TESTED_SAMPLES = 4;

  private final int @Nullable [] indices;

  /** Each vertex's x and y, with the first sample at zero. */
  private final int[] places;

  private final int lastColumn;
  private final int lastRow;

  /**
   * Projects a shape that is not deformed.
   *
   * @param clip from render space
   * @param instance into render space, from the positions as the device has them
   */
  TriangleCuller(ModelShape shape, Matrix4dc clip, Matrix4dc instance, Region viewport) {
    indices = shape.primitive().indices();
    lastColumn = viewport.width() - 1;
    lastRow = viewport.height() - 1;
    Matrix4d toSamples =
        new Matrix4d()
            .scaling(SAMPLE, SAMPLE, 1)
            .translate(lastColumn / 2.0, lastRow / 2.0, 0)
            .scale(viewport.width() / 2.0, viewport.height() / 2.0, 1)
            .mul(clip)
            .mul(instance)
            .translate(shape.origin().negate(new Vector3d()));
    double error = ROUNDING * largestTerms(shape, clip, instance);
    places =
        project(
            shape.positions(),
            toSamples,
            error * Math.max(viewport.width(), viewport.height()) * SAMPLE / MARGIN);
  }

  /**
   * Copies the indices of the triangles to keep, and returns how many it has copied.
   *
   * @param first with {@code count}, a range of the shape's indices
   * @param winding 1 to keep only counter-clockwise triangles, -1 only clockwise ones, and 0 both
   */
  int cull(int first, int count, int winding, int[] kept) {
    int size = 0;
    for (int at = first; at < first + count; at += 3) {
      int a = indices == null ? at : indices[at];
      int b = indices == null ? at + 1 : indices[at + 1];
      int c = indices == null ? at + 2 : indices[at + 2];
      kept[size] = a;
      kept[size + 1] = b;
      kept[size + 2] = c;
      size += mayCover(2 * a, 2 * b, 2 * c, winding) ? 3 : 0;
    }
    return size;
  }

  private boolean mayCover(int a, int b, int c, int winding) {
    int ax = places[a];
    int ay = places[a + 1];
    int bx = places[b];
    int by = places[b + 1];
    int cx = places[c];
    int cy = places[c + 1];
    int left = Math.min(ax, Math.min(bx, cx));
    if (left == UNKNOWN) {
      return true;
    }
    int right = Math.max(ax, Math.max(bx, cx));
    int top = Math.min(ay, Math.min(by, cy));
    int bottom = Math.max(ay, Math.max(by, cy));
    int firstX = Math.max(0, (left - MARGIN + SAMPLE - 1) >> BITS);
    int firstY = Math.max(0, (top - MARGIN + SAMPLE - 1) >> BITS);
    int lastX = Math.min(lastColumn, (right + MARGIN) >> BITS);
    int lastY = Math.min(lastRow, (bottom + MARGIN) >> BITS);
    // The most that moving each corner by the margin changes a doubled area within the box.
    long slack = 2L * MARGIN * (right - left + bottom - top + 4 * MARGIN);
    long facing = winding * cross(bx - ax, by - ay, cx - ax, cy - ay) + slack;
    // One branch, on whether any is negative: the processor cannot predict them.
    if (((lastX - firstX) | (lastY - firstY) | facing) < 0) {
      return false;
    }
    if ((lastX - firstX + 1L) * (lastY - firstY + 1) > MAX_TESTED_SAMPLES) {
      return true;
    }
    for (int y = firstY << BITS; y <= lastY << BITS; y += SAMPLE) {
      for (int x = firstX << BITS; x <= lastX << BITS; x += SAMPLE) {
        long u = cross(ax - x, ay - y, bx - x, by - y);
        long v = cross(bx - x, by - y, cx - x, cy - y);
        long w = cross(cx - x, cy - y, ax - x, ay - y);
        // Inside, if none of the three is clearly negative, or none clearly positive.
        long someNegative = (slack + u) | (slack + v) | (slack + w);
        long somePositive = (slack - u) | (slack - v) | (slack - w);
        if ((someNegative & somePositive) >= 0) {
          return true;
        }
      }
    }
    return false;
  }

  private static long cross(long ax, long ay, long bx, long by) {
    return ax * by - ay * bx;
  }

  /** The least w also keeps the places of the shape's vertices far from overflowing. */
  private static int[] project(float[] positions, Matrix4d m, double leastW) {
    var places = new int[positions.length / 3 * 2];
    for (int vertex = 0; vertex < positions.length / 3; vertex++) {
      double x = positions[3 * vertex];
      double y = positions[3 * vertex + 1];
      double z = positions[3 * vertex + 2];
      double w = m.m03() * x + m.m13() * y + m.m23() * z + m.m33();
      double column = (m.m00() * x + m.m10() * y + m.m20() * z + m.m30()) / w;
      places[2 * vertex] = w > leastW ? (int) column : UNKNOWN;
      places[2 * vertex + 1] = (int) ((m.m01() * x + m.m11() * y + m.m21() * z + m.m31()) / w);
    }
    return places;
  }

  /** The most that the terms of a clip coordinate add up to, without their signs. */
  private static double largestTerms(ModelShape shape, Matrix4dc clip, Matrix4dc instance) {
    VertexBounds bounds = shape.bounds();
    var terms = new Vector4d();
    for (int axis = 0; axis < 3; axis++) {
      terms.setComponent(
          axis, Math.abs(bounds.centre(axis) - shape.origin().get(axis)) + bounds.halfSize(axis));
    }
    terms.mul(absolute(instance)).mul(absolute(clip));
    return Math.max(terms.w, Math.max(terms.x, terms.y));
  }

  private static Matrix4d absolute(Matrix4dc matrix) {
    double[] values = matrix.get(new double[16]);
    Arrays.setAll(values, i -> Math.abs(values[i]));
    return new Matrix4d().set(values);
  }
}
