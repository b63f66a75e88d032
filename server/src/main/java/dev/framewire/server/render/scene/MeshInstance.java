package dev.framewire.server.render.scene;

import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * One shape at one place in the world. Nobody changes its matrix.
 *
 * @param object what the object channel shows, less one
 * @param node what the id channel shows, less one
 * @param mirrored true if the front of its triangles is clockwise
 */
public record MeshInstance(
    int object,
    int node,
    Shape shape,
    MeshMaterial material,
    Matrix4x3dc matrix,
    boolean mirrored) {
  /** No vertex has a greater dot product with the direction than this. */
  double boxReach(Vector3dc d) {
    return offset(d) + shape.framedBounds().boxReach(localX(d), localY(d), localZ(d));
  }

  /** The greatest dot product of a vertex with the direction, or {@code known} if that is more. */
  double reach(Vector3dc d, double known) {
    double offset = offset(d);
    return Math.max(
        known,
        offset + shape.framedBounds().reach(localX(d), localY(d), localZ(d), known - offset));
  }

  public Vector3d centre() {
    VertexBounds bounds = shape.bounds();
    return matrix.transformPosition(
        new Vector3d(bounds.centre(0), bounds.centre(1), bounds.centre(2)));
  }

  /** The most that the matrix stretches an axis. */
  public double scale() {
    Vector3d scales = matrix.getScale(new Vector3d());
    return scales.get(scales.maxComponent());
  }

  private double offset(Vector3dc d) {
    return d.dot(matrix.m30(), matrix.m31(), matrix.m32());
  }

  private double localX(Vector3dc d) {
    return d.dot(matrix.m00(), matrix.m01(), matrix.m02());
  }

  private double localY(Vector3dc d) {
    return d.dot(matrix.m10(), matrix.m11(), matrix.m12());
  }

  private double localZ(Vector3dc d) {
    return d.dot(matrix.m20(), matrix.m21(), matrix.m22());
  }
}
