package dev.framewire.server.render.camera;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.View;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Chooses what a view's camera leaves open, so that the model fills the picture. */
final class CameraFit {
  /** The share of the picture's width or height that a fitted model takes. */
  private static final double FILL = 0.92;

  /** The eye stays this many of the model's radii in front of it. */
  private static final double CLEARANCE = 0.1;

  /** How far from the model its ground shadow is dark enough to be framed, in the model's radii. */
  private static final double SHADOW_REACH = 0.55 * 0.45;

  /** Of the picture, for a principal point at its edge or outside it. */
  private static final double MIN_SHARE = 0.1;

  /** In degrees: how far the default view turns away from a long model that points at it. */
  private static final double END_ON_TURN = 60;

  private static final int STEADY_ANGLES = 36;

  /** The directions of a camera's right, up and back. */
  private record Axes(Vector3dc right, Vector3dc up, Vector3dc back) {
    static Axes of(double thetaDegrees, double phiDegrees) {
      double theta = Math.toRadians(thetaDegrees % 360);
      double phi = Math.toRadians(phiDegrees % 360);
      var back =
          new Vector3d(
              Math.sin(phi) * Math.sin(theta), Math.cos(phi), Math.sin(phi) * Math.cos(theta));
      var right = new Vector3d(Math.cos(theta), 0, -Math.sin(theta));
      return new Axes(right, new Vector3d(back).cross(right), back);
    }
  }

  private final ScenePose pose;
  private final Camera camera;
  private final boolean shadow;
  private final double tanX;
  private final double tanY;

  CameraFit(ScenePose pose, View view) {
    this.pose = pose;
    camera = view.camera();
    shadow = view.shadow();
    // With an off-centre principal point, the fit keeps to the part that is symmetric about it.
    Projection projection = Projection.of(view);
    tanX = projection.halfWidth() * Math.max(MIN_SHARE, 1 - Math.abs(projection.shiftX()));
    tanY = projection.halfHeight() * Math.max(MIN_SHARE, 1 - Math.abs(projection.shiftY()));
  }

  /** The view's camera with a radius and a target. */
  Camera resolve() {

    double theta = camera.theta() + (isEndOn() ? END_ON_TURN : 0);
    Axes axes = Axes.of(theta, camera.phi());
    Vector3d target = camera.target() == null ? pose.centre() : vector(camera.target());
    double radius = 0;
    if (camera.radius() != null) {
      radius = camera.radius();
    } else if (pose.min().equals(pose.max())) {
      radius = 1 / (FILL * Math.min(tanX, tanY));
    } else if (camera.steady()) {
      for (int i = 0; i < STEADY_ANGLES; i++) {
        radius = Math.max(radius, radius(Axes.of(360.0 * i / STEADY_ANGLES, camera.phi()), target));
      }
    } else {
      if (camera.target() == null) {
        centre(axes, target);
      }
      radius = radius(axes, target);
    }
    return camera.withFit(theta, radius, Frustum.point(target));
  }

  /** The frustum of an orbit that has a radius and a target. */
  static Frustum frustum(Camera orbit, Projection projection) {
    Axes axes = Axes.of(orbit.theta(), orbit.phi());
    double radius = requireNonNull(orbit.radius());
    Vector3d eye = vector(requireNonNull(orbit.target())).fma(radius, axes.back());
    return projection.at(eye, axes.right(), axes.up(), axes.back(), radius);
  }

  /** True if nobody chose the angles, and from them a long, thin model would be seen end-on. */
  private boolean isEndOn() {
    if (!camera.defaultAngles() || camera.steady() || camera.radius() != null) {
      return false;
    }
    Axes axes = Axes.of(camera.theta(), camera.phi());
    return 3 * Math.max(width(axes.right()), width(axes.up())) < width(axes.back());
  }

  /** Moves the target across the view, to where opposite sides of the picture are equally near. */
  private void centre(Axes axes, Vector3d target) {
    for (int side = 0; side < 2; side++) {
      Vector3dc axis = side == 0 ? axes.right() : axes.up();
      double tan = side == 0 ? tanX : tanY;
      double ahead = overhang(axes, axis, 1, tan, target);
      target.fma((ahead - overhang(axes, axis, -1, tan, target)) / 2, axis);
    }
    if (camera.orthographic()) {
      // The radius sets the scale, so only the target can keep the eye outside a long model.
      double inside = clearance(axes, target) - radius(axes, target);
      target.fma(Math.max(0, inside), axes.back());
    }
  }

  /** The least distance from the target at which all of the model is in the picture. */
  private double radius(Axes axes, Vector3dc target) {
    double radius = camera.orthographic() ? 1e-6 * pose.radius() : clearance(axes, target);
    for (int sign = -1; sign <= 1; sign += 2) {
      radius = Math.max(radius, overhang(axes, axes.right(), sign, tanX, target) / (FILL * tanX));
      radius = Math.max(radius, overhang(axes, axes.up(), sign, tanY, target) / (FILL * tanY));
    }
    return Math.max(radius, 1e-6 * pose.radius());
  }

  private double clearance(Axes axes, Vector3dc target) {
    // A long, thin model that points at the eye would be a dot from a tenth of its length away.
    double across = Math.max(width(axes.right()), width(axes.up()));
    return reach(axes.back())
        - axes.back().dot(target)
        + Math.max(1e-4 * pose.radius(), Math.min(CLEARANCE * pose.radius(), across));
  }

  private double width(Vector3dc axis) {
    return reach(axis) + reach(new Vector3d(axis).negate());
  }

  /** How far the model sticks out past one side of a picture that is taken from the target. */
  private double overhang(Axes axes, Vector3dc axis, int sign, double tan, Vector3dc target) {
    Vector3d outward = new Vector3d(axis).mul(sign);
    if (!camera.orthographic()) {
      outward.fma(FILL * tan, axes.back());
    }
    return reach(outward) - outward.dot(target);
  }

  private double reach(Vector3dc direction) {
    double reach = pose.reach(direction);
    if (!shadow) {
      return reach;
    }
    var level = new Vector3d(direction.x(), 0, direction.z());
    double rim = pose.reach(level) + SHADOW_REACH * pose.radius() * level.length();
    return Math.max(reach, rim + direction.y() * pose.min().y());
  }

  private static Vector3d vector(Point point) {
    return new Vector3d(point.x(), point.y(), point.z());
  }
}
