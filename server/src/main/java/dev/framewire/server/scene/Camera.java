package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import org.joml.Matrix4x3dc;
import org.jspecify.annotations.Nullable;

/**
 * Where a view looks from. The protocol's {@code Camera} explains each part. Always valid.
 *
 * @param radius null to fit the model
 * @param target null to fit the model
 * @param name one of the model's cameras, in place of the rest; empty for none
 * @param pose from the camera to the world with OpenCV's axes, in place of the orbit; nobody
 *     changes it
 * @param intrinsics in place of the field of view
 * @param defaultAngles true if the request names neither angle, so that the fit may choose others
 */
public record Camera(
    double theta,
    double phi,
    @Nullable Double radius,
    @Nullable Point target,
    double fov,
    boolean orthographic,
    boolean steady,
    String name,
    @Nullable Matrix4x3dc pose,
    @Nullable Intrinsics intrinsics,
    Fit fit,
    boolean steadyAnimation,
    boolean defaultAngles) {

  /** What a fitted camera frames. */
  public enum Fit {
    SUBJECT,
    ALL
  }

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
    if (intrinsics != null && orthographic) {
      throw Failure.invalid("intrinsics", "given", "none, for an orthographic camera");
    }
  }

  /** An orbit, or one of the model's own cameras. */
  public Camera(
      double theta,
      double phi,
      @Nullable Double radius,
      @Nullable Point target,
      double fov,
      boolean orthographic,
      boolean steady,
      String name) {
    this(
        theta,
        phi,
        radius,
        target,
        fov,
        orthographic,
        steady,
        name,
        null,
        null,
        Fit.SUBJECT,
        false,
        false);
  }

  /** True if where it stands depends on the model's bounds. */
  public boolean isFitted() {
    return name.isEmpty() && pose == null && (radius == null || target == null);
  }

  public Camera withFit(double newTheta, double newRadius, Point newTarget) {
    return new Camera(
        newTheta,
        phi,
        newRadius,
        newTarget,
        fov,
        orthographic,
        steady,
        name,
        pose,
        intrinsics,
        fit,
        steadyAnimation,
        defaultAngles);
  }

  /** With one fit for every theta, for every time, or both. */
  public Camera withSteady(boolean everyTheta, boolean everyTime) {
    return new Camera(
        theta,
        phi,
        radius,
        target,
        fov,
        orthographic,
        everyTheta,
        name,
        pose,
        intrinsics,
        fit,
        everyTime,
        defaultAngles);
  }

  /** For a picture of so many times the width and the height. */
  Camera scaled(double x, double y) {
    return intrinsics == null
        ? this
        : new Camera(
            theta,
            phi,
            radius,
            target,
            fov,
            orthographic,
            steady,
            name,
            pose,
            intrinsics.scaled(x, y),
            fit,
            steadyAnimation,
            defaultAngles);
  }
}
