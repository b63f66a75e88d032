package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Where a view looks from. The protocol's {@code Camera} explains each part. Always valid.
 *
 * @param radius null to fit the model
 * @param target null to fit the model
 * @param name one of the model's cameras, in place of the rest; empty for none
 */
public record Camera(
    double theta,
    double phi,
    @Nullable Double radius,
    @Nullable Point target,
    double fov,
    boolean orthographic,
    boolean steady,
    String name) {

  public static final Camera DEFAULT = new Camera(30, 70, null, null, 30, false, false, "");

  /** Beyond this, a distance overflows the floats that the device works in. */
  private static final double FARTHEST = 1e30;

  public Camera {
    if (!Double.isFinite(theta) || !Double.isFinite(phi)) {
      throw Failure.invalid("orbit", theta + "," + phi, "finite angles in degrees");
    }
    if (radius != null && !(radius > 0 && radius <= FARTHEST)) {
      throw Failure.invalid("radius", radius, "more than 0, up to 1e30");
    }
    if (target != null
        && !(Math.abs(target.x()) + Math.abs(target.y()) + Math.abs(target.z()) <= FARTHEST)) {
      throw Failure.invalid("target", target, "finite coordinates, up to 1e30");
    }
    if (!(fov > 0 && fov < 180)) {
      throw Failure.invalid("fov", fov, "more than 0 and less than 180 degrees");
    }
  }
}
