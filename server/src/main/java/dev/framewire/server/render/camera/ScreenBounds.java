package dev.framewire.server.render.camera;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.scene.VertexBounds;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;

/**
 * What a frustum sees of a box.
 *
 * @param area the pixels that it may touch; empty if it is out of view
 * @param nearest with {@code farthest}, the depths of its corners
 */
public record ScreenBounds(Region area, double nearest, double farthest) {
  public static final ScreenBounds NONE =
      new ScreenBounds(Regions.EMPTY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** With fewer pixels than this for each vertex, an exact area would not repay the work. */
  private static final int PIXELS_PER_VERTEX = 8;

  public static ScreenBounds of(
      VertexBounds bounds, Matrix4x3dc matrix, Frustum frustum, Region frame) {
    var corner = new Vector3d();
    var least = new Vector3d(Double.POSITIVE_INFINITY);
    var most = new Vector3d(Double.NEGATIVE_INFINITY);
    int outsideAll = -1;
    for (int i = 0; i < 8; i++) {
      for (int axis = 0; axis < 3; axis++) {
        corner.setComponent(
            axis, bounds.centre(axis) + (2 * (i >> axis & 1) - 1) * bounds.halfSize(axis));
      }
      outsideAll &= frustum.project(matrix.transformPosition(corner));
      double spread = frustum.spread(corner.z);
      corner.div(spread, spread, 1);
      least.min(corner);
      most.max(corner);
    }
    if (outsideAll != 0) {
      return new ScreenBounds(Regions.EMPTY, least.z, most.z);
    }
    if (!frustum.orthographic() && least.z <= 0) {
      return new ScreenBounds(frame, least.z, most.z);
    }
    Region area = between(least, most, frame);
    if (bounds.size() > 8 && Regions.pixels(area) / bounds.size() >= PIXELS_PER_VERTEX) {
      area = ofVertices(bounds, matrix, frustum, frame);
    }
    return new ScreenBounds(area, least.z, most.z);
  }

  /** Every vertex must be in front of the eye. */
  private static Region ofVertices(
      VertexBounds bounds, Matrix4x3dc matrix, Frustum frustum, Region frame) {
    var vertex = new Vector3d();
    var least = new Vector3d(Double.POSITIVE_INFINITY);
    var most = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int i = 0; i < bounds.size(); i++) {
      frustum.project(matrix.transformPosition(bounds.vertex(i, vertex)));
      vertex.div(frustum.spread(vertex.z));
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

  public boolean isInView() {
    return !Regions.isEmpty(area);
  }

  public ScreenBounds union(ScreenBounds other) {
    return other.isInView()
        ? new ScreenBounds(
            Regions.union(area, other.area),
            Math.min(nearest, other.nearest),
            Math.max(farthest, other.farthest))
        : this;
  }

  private static int pixel(double ndc, int size) {
    return (int) Math.max(0, Math.min(size - 1, (ndc + 1) / 2 * size));
  }
}
