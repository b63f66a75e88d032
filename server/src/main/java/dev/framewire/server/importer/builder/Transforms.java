package dev.framewire.server.importer.builder;

import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.util.Arrays;
import org.joml.Matrix4d;
import org.joml.Quaterniond;
import org.joml.Vector3d;

/** Builds node transforms. */
public final class Transforms {
  private Transforms() {}

  /** The rotation that takes this axis to +Y. */
  public static double[] turningUp(UpAxis up) {
    return switch (up) {
      case Y -> new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
      case NEGATIVE_Y -> new double[] {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1};
      case Z -> new double[] {1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1};
      case NEGATIVE_Z -> new double[] {1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1};
      case X -> new double[] {0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
      case NEGATIVE_X -> new double[] {0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    };
  }

  /** Takes the arrays, and makes the quaternion a unit one. */
  public static Transform.Trs trs(double[] translation, double[] rotation, double[] scale) {
    double length =
        Math.sqrt(
            rotation[0] * rotation[0]
                + rotation[1] * rotation[1]
                + rotation[2] * rotation[2]
                + rotation[3] * rotation[3]);
    if (!(length > 0 && Double.isFinite(length))) {
      return new Transform.Trs(translation, Transform.IDENTITY.rotation(), scale);
    }
    for (int i = 0; i < rotation.length; i++) {
      rotation[i] /= length;
    }
    return new Transform.Trs(translation, rotation, scale);
  }

  /** Splits a matrix for animation. Shear is lost, and a mirror goes to the X scale. */
  public static Transform.Trs decompose(double[] elements) {
    var matrix = new Matrix4d().set(elements);
    Vector3d scale = matrix.getScale(new Vector3d());
    if (matrix.determinant3x3() < 0) {
      scale.x = -scale.x;
    }
    Quaterniond rotation =
        matrix
            .scale(1 / scale.x, 1 / scale.y, 1 / scale.z)
            .getNormalizedRotation(new Quaterniond());
    return trs(
        Arrays.copyOfRange(elements, 12, 15),
        new double[] {rotation.x, rotation.y, rotation.z, rotation.w},
        new double[] {scale.x, scale.y, scale.z});
  }
}
