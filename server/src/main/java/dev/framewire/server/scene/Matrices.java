package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import java.util.Collections;
import java.util.List;
import org.joml.Matrix3d;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.joml.Quaterniond;
import org.joml.Vector3d;

/** Checks the transforms that requests and scene files give, and makes matrices of them. */
public final class Matrices {
  /** How far a rotation may be from a true one. Numbers that were cut to three digits pass. */
  private static final double TOLERANCE = 0.01;

  private Matrices() {}

  /** The protocol's {@code Transform}. An empty list is a part that was not given. */
  public static Matrix4x3dc transform(
      List<Double> translation, List<Double> rotation, List<Double> scale, List<Double> matrix) {
    if (!matrix.isEmpty()) {
      if (translation.size() + rotation.size() + scale.size() > 0) {
        throw Failure.invalid(
            "matrix", "given with a translation, rotation or scale", "one or the other");
      }
      return affine("matrix", matrix);
    }
    double[] q = numbers("rotation", rotation, 0, 0, 0, 1);
    var turn = new Quaterniond(q[0], q[1], q[2], q[3]);
    if (Math.abs(Math.sqrt(turn.lengthSquared()) - 1) > TOLERANCE) {
      throw Failure.invalid("rotation", rotation, "a unit quaternion: x, y, z and w");
    }
    var factors =
        new Vector3d(
            numbers(
                "scale",
                scale.size() == 1 ? Collections.nCopies(3, scale.get(0)) : scale,
                1,
                1,
                1));
    if (factors.x * factors.y * factors.z == 0) {
      throw Failure.invalid("scale", scale, "no factor of 0");
    }
    return new Matrix4x3d()
        .translationRotateScale(
            new Vector3d(numbers("translation", translation, 0, 0, 0)), turn.normalize(), factors);
  }

  /** Sixteen numbers, row by row, that are a rotation and a translation. */
  public static Matrix4x3dc rigid(String field, List<Double> rows) {
    Matrix4x3d matrix = affine(field, rows);
    Matrix3d rotation = new Matrix3d().set(matrix);
    if (rotation.determinant() < 0
        || !new Matrix3d(rotation)
            .transpose()
            .mul(rotation)
            .equals(new Matrix3d(), 2 * TOLERANCE)) {
      throw Failure.invalid(
          field, "a matrix that scales, shears or mirrors", "a rotation and a translation");
    }
    return matrix;
  }

  /** As many finite numbers as there are defaults, which stand in for an empty list. */
  public static double[] numbers(String field, List<Double> values, double... defaults) {
    if (values.isEmpty()) {
      return defaults;
    }
    if (values.size() != defaults.length) {
      throw Failure.invalid(field, values.size() + " numbers", Integer.toString(defaults.length));
    }
    double[] numbers = new double[defaults.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = values.get(i);
      if (!(Math.abs(numbers[i]) <= 1e30)) {
        throw Failure.invalid(field, values, "finite numbers, up to 1e30");
      }
    }
    return numbers;
  }

  private static Matrix4x3d affine(String field, List<Double> rows) {
    double[] m = numbers(field, rows, new double[16]);
    if (Math.abs(m[12]) + Math.abs(m[13]) + Math.abs(m[14]) + Math.abs(m[15] - 1) > 1e-5) {
      throw Failure.invalid(
          field,
          "a bottom row of " + m[12] + " " + m[13] + " " + m[14] + " " + m[15],
          "0 0 0 1; the numbers go row by row, so this matrix may be transposed");
    }
    var matrix =
        new Matrix4x3d(m[0], m[4], m[8], m[1], m[5], m[9], m[2], m[6], m[10], m[3], m[7], m[11]);
    Vector3d lengths = matrix.getScale(new Vector3d());
    if (!(Math.abs(matrix.determinant()) > 1e-9 * lengths.x * lengths.y * lengths.z)) {
      throw Failure.invalid(field, "a singular matrix", "one that can be inverted");
    }
    return matrix;
  }
}
