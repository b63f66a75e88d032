package dev.framewire.server.render.camera;

import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Point;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A camera's pose and projection. Orbits, fits and a model's own cameras all resolve to one. Nobody
 * changes its vectors.
 *
 * @param back with {@code right} and {@code up}, its axes; it permutations the other way
 * @param halfWidth with {@code halfHeight}, half of what it sees: at distance 1, or at any distance
 *     if it is orthographic
 * @param shiftX with {@code shiftY}, where the view axis meets the picture, from -1 to 1 across and
 *     down it. Both are 0 unless the projection is off-axis.
 */
public record Frustum(
    Vector3dc eye,
    Vector3dc right,
    Vector3dc up,
    Vector3dc back,
    boolean orthographic,
    double halfWidth,
    double halfHeight,
    double shiftX,
    double shiftY,
    double near,
    double far) {
  /** A frustum that is symmetric about its view axis. */
  public Frustum(
      Vector3dc eye,
      Vector3dc right,
      Vector3dc up,
      Vector3dc back,
      boolean orthographic,
      double halfWidth,
      double halfHeight,
      double near,
      double far) {
    this(eye, right, up, back, orthographic, halfWidth, halfHeight, 0, 0, near, far);
  }

  /** An orthographic view from a direction, of a square that holds the whole pose. */
  public static Frustum around(ScenePose pose, Vector3dc back) {
    var right = new Vector3d(back.z(), 0, -back.x());
    right = right.lengthSquared() > 1e-12 ? right.normalize() : right.set(1, 0, 0);
    double radius = 1.02 * pose.radius();
    Vector3d up = new Vector3d(back).cross(right);
    return new Frustum(pose.centre(), right, up, back, true, radius, radius, -radius, radius);
  }

  public static Point point(Vector3dc vector) {
    return new Point(vector.x(), vector.y(), vector.z());
  }

  public Frustum withRange(double newNear, double newFar) {
    return new Frustum(
        eye, right, up, back, orthographic, halfWidth, halfHeight, shiftX, shiftY, newNear, newFar);
  }

  /** The distance of a point along the view direction. */
  public double depthOf(Vector3dc point) {
    return new Vector3d(eye).sub(point).dot(back);
  }

  /** The factor by which what it sees has grown at a depth. */
  public double spread(double depth) {
    return orthographic ? 1 : depth;
  }

  /**
   * Turns a point into its x and y, which are within the spread if it is in view, and its depth.
   * Returns a bit for each of the six planes that it is outside.
   */
  int project(Vector3d point) {
    point.sub(eye);
    point.set(point.dot(right) / halfWidth, -point.dot(up) / halfHeight, -point.dot(back));
    double edge = spread(point.z);
    point.add(shiftX * edge, shiftY * edge, 0);
    return (point.x > edge ? 1 : 0)
        | (point.x < -edge ? 2 : 0)
        | (point.y > edge ? 4 : 0)
        | (point.y < -edge ? 8 : 0)
        | (point.z <= near ? 16 : 0)
        | (point.z > far ? 32 : 0);
  }

  /** The point at a depth, where x and y run from -1 to 1 across and down the picture. */
  public Vector3d unproject(double x, double y, double depth) {
    return new Vector3d(eye)
        .fma((x - shiftX) * halfWidth * spread(depth), right)
        .fma((shiftY - y) * halfHeight * spread(depth), up)
        .fma(-depth, back);
  }

  /** The picture's top is at the least y, as frames are read, so front faces turn clockwise. */
  public Matrix4d clipFrom(RenderSpace space) {
    Vector3d from = space.fromWorld(eye);
    var view =
        new Matrix4d(
            right.x(),
            -up.x(),
            back.x(),
            0,
            right.y(),
            -up.y(),
            back.y(),
            0,
            right.z(),
            -up.z(),
            back.z(),
            0,
            -right.dot(from),
            up.dot(from),
            -back.dot(from),
            1);
    double width = halfWidth * spread(near) / space.scale();
    double height = halfHeight * spread(near) / space.scale();
    double start = near / space.scale();
    double end = far / space.scale();
    double left = (-1 - shiftX) * width;
    double top = (-1 - shiftY) * height;
    return orthographic
        ? new Matrix4d()
            .setOrtho(left, left + 2 * width, top, top + 2 * height, start, end)
            .mul(view)
        : new Matrix4d()
            .setFrustum(left, left + 2 * width, top, top + 2 * height, start, end)
            .mul(view);
  }
}
