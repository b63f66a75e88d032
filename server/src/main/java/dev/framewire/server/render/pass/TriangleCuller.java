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
  /** How far, in samples, the rasteriser may place a vertex from where this does. */
  private static final float MARGIN = 1 / 64f;

  /** The most that the vertex shader's sums are off by, as a share of their terms. */
  private static final double ROUNDING = 0x1p-22;

  /** A triangle with more samples than this in its box is kept if it faces the right way. */
  private static final int MAX_TESTED_SAMPLES = 6;

  private final int @Nullable [] indices;

  /** Each vertex's x and y, with samples at whole numbers. NaN if it is too near the eye. */
  private final float[] places;

  private final float lastColumn;
  private final float lastRow;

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
            .translation(lastColumn / 2.0, lastRow / 2.0, 0)
            .scale(viewport.width() / 2.0, viewport.height() / 2.0, 1)
            .mul(clip)
            .mul(instance)
            .translate(shape.origin().negate(new Vector3d()));
    double error = ROUNDING * largestTerms(shape, clip, instance);
    places =
        project(
            shape.positions(),
            toSamples,
            error * Math.max(viewport.width(), viewport.height()) / MARGIN);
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

  /** Every comparison is false for a NaN, which therefore keeps its triangle. */
  private boolean mayCover(int a, int b, int c, int winding) {
    float ax = places[a];
    float ay = places[a + 1];
    float bx = places[b];
    float by = places[b + 1];
    float cx = places[c];
    float cy = places[c + 1];
    float left = Math.min(ax, Math.min(bx, cx)) - MARGIN;
    float right = Math.max(ax, Math.max(bx, cx)) + MARGIN;
    float top = Math.min(ay, Math.min(by, cy)) - MARGIN;
    float bottom = Math.max(ay, Math.max(by, cy)) + MARGIN;
    float firstX = Math.max(0, (float) Math.ceil(left));
    float lastX = Math.min(lastColumn, (float) Math.floor(right));
    float firstY = Math.max(0, (float) Math.ceil(top));
    float lastY = Math.min(lastRow, (float) Math.floor(bottom));
    if (Math.min(lastX - firstX, lastY - firstY) < 0) {
      return false;
    }
    // The most that moving each corner by the margin changes a doubled area within the box.
    float slack = 2 * MARGIN * (right - left + bottom - top);
    if (winding * ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) < -slack) {
      return false;
    }
    if (!((lastX - firstX + 1) * (lastY - firstY + 1) <= MAX_TESTED_SAMPLES)) {
      return true;
    }
    for (float y = firstY; y <= lastY; y++) {
      for (float x = firstX; x <= lastX; x++) {
        float u = (ax - x) * (by - y) - (ay - y) * (bx - x);
        float v = (bx - x) * (cy - y) - (by - y) * (cx - x);
        float w = (cx - x) * (ay - y) - (cy - y) * (ax - x);
        if (Math.min(u, Math.min(v, w)) >= -slack || Math.max(u, Math.max(v, w)) <= slack) {
          return true;
        }
      }
    }
    return false;
  }

  private static float[] project(float[] positions, Matrix4d m, double leastW) {
    var places = new float[positions.length / 3 * 2];
    for (int vertex = 0; vertex < positions.length / 3; vertex++) {
      double x = positions[3 * vertex];
      double y = positions[3 * vertex + 1];
      double z = positions[3 * vertex + 2];
      double w = m.m03() * x + m.m13() * y + m.m23() * z + m.m33();
      double scale = w > leastW ? 1 / w : Double.NaN;
      places[2 * vertex] = (float) ((m.m00() * x + m.m10() * y + m.m20() * z + m.m30()) * scale);
      places[2 * vertex + 1] =
          (float) ((m.m01() * x + m.m11() * y + m.m21() * z + m.m31()) * scale);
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
