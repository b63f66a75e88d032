package dev.framewire.server.render;

import dev.framewire.server.base.Region;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;

/**
 * What a lens sees of a box.
 *
 * @param area the pixels that it may touch; empty if it is out of view
 * @param nearest with {@code farthest}, the depths of its corners
 */
record Extent(Region area, double nearest, double farthest) {
  static final Extent NONE =
      new Extent(Regions.EMPTY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** With fewer pixels than this for each vertex, an exact area would not repay the work. */
  private static final int PIXELS_A_VERTEX = 8;

  static Extent of(Hull hull, Matrix4x3dc matrix, Lens lens, Region frame) {
    var corner = new Vector3d();
    var least = new Vector3d(Double.POSITIVE_INFINITY);
    var most = new Vector3d(Double.NEGATIVE_INFINITY);
    int outsideAll = -1;
    for (int i = 0; i < 8; i++) {
      for (int axis = 0; axis < 3; axis++) {
        corner.setComponent(
            axis, hull.centre(axis) + (2 * (i >> axis & 1) - 1) * hull.halfSize(axis));
      }
      outsideAll &= lens.look(matrix.transformPosition(corner));
      double spread = lens.spread(corner.z);
      corner.div(spread, spread, 1);
      least.min(corner);
      most.max(corner);
    }
    if (outsideAll != 0) {
      return new Extent(Regions.EMPTY, least.z, most.z);
    }
    if (!lens.orthographic() && least.z <= 0) {
      return new Extent(frame, least.z, most.z);
    }
    Region area = between(least, most, frame);
    if (hull.size() > 8 && Regions.pixels(area) / hull.size() >= PIXELS_A_VERTEX) {
      area = ofVertices(hull, matrix, lens, frame);
    }
    return new Extent(area, least.z, most.z);
  }

  /** Every vertex must be in front of the eye. */
  private static Region ofVertices(Hull hull, Matrix4x3dc matrix, Lens lens, Region frame) {
    var vertex = new Vector3d();
    var least = new Vector3d(Double.POSITIVE_INFINITY);
    var most = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int i = 0; i < hull.size(); i++) {
      lens.look(matrix.transformPosition(hull.vertex(i, vertex)));
      vertex.div(lens.spread(vertex.z));
      least.min(vertex);
      most.max(vertex);
    }
    return between(least, most, frame);
  }

  private static Region between(Vector3d least, Vector3d most, Region frame) {
    int left = pixel(least.x, frame.width());
    int top = pixel(least.y, frame.height());
    return new Region(
        left,
        top,
        pixel(most.x, frame.width()) + 1 - left,
        pixel(most.y, frame.height()) + 1 - top);
  }

  boolean isInView() {
    return !Regions.isEmpty(area);
  }

  Extent union(Extent other) {
    return other.isInView()
        ? new Extent(
            Regions.union(area, other.area),
            Math.min(nearest, other.nearest),
            Math.max(farthest, other.farthest))
        : this;
  }

  private static int pixel(double ndc, int size) {
    return (int) Math.max(0, Math.min(size - 1, (ndc + 1) / 2 * size));
  }
}
