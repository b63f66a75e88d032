package dev.framewire.server.render.lighting;

import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Light;
import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * What a directional or spot light sees of a scene, as a square.
 *
 * @param penumbra a penumbra's radius, as a share of the map's side, for each unit of the depth
 *     buffer's value between an occluder and the surface behind it
 */
public record ShadowMap(Frustum frustum, double penumbra) {
  /** glTF's lights have no size, so shadows take each for a disc of this radius, in radians. */
  private static final double LIGHT_RADIUS = 0.04;

  /** Leaves room at the map's border for the filter. */
  private static final double PADDING = 1.04;

  /** One perspective view cannot cover a whole hemisphere. */
  private static final double MAX_HALF_ANGLE = Math.toRadians(78);

  /** Fits a map to the part of the scene that the light can reach and the camera may see. */
  static ShadowMap of(ScenePose.LightInstance light, ScenePose pose, Frustum camera) {
    Vector3d back = PunctualLights.back(light);
    return light.light().type() == Light.Type.DIRECTIONAL
        ? directional(back, pose, camera)
        : spot(
            light.matrix().getTranslation(new Vector3d()),
            back,
            light.light().outerConeAngle(),
            pose);
  }

  private static ShadowMap directional(Vector3d back, ScenePose pose, Frustum camera) {
    Frustum axes = Frustum.around(pose, back);
    double slack = 0.01 * pose.radius();
    double top = pose.reach(back) + slack;
    double depth = top + pose.reach(new Vector3d(back).negate()) + slack;
    Vector3d eye = new Vector3d(back).mul(top);
    double half = 1e-4 * pose.radius();
    for (Vector3dc axis : List.of(axes.right(), axes.up())) {
      double high = reach(pose, camera, axis);
      double low = -reach(pose, camera, new Vector3d(axis).negate());
      eye.fma((low + high) / 2, axis);
      half = Math.max(half, PADDING * (high - low) / 2);
    }
    return new ShadowMap(
        new Frustum(eye, axes.right(), axes.up(), back, true, half, half, 0, depth),
        LIGHT_RADIUS * depth / (2 * half));
  }

  private static ShadowMap spot(Vector3d eye, Vector3d coneBack, double cone, ScenePose pose) {
    Vector3d fromCentre = new Vector3d(eye).sub(pose.centre());
    double halfAngle = Math.max(1e-3, Math.min(cone, MAX_HALF_ANGLE));
    // A cone that is wider than the scene would waste texels.
    boolean wider = pose.radius() < fromCentre.length() * Math.sin(halfAngle);
    halfAngle = wider ? Math.asin(pose.radius() / fromCentre.length()) : halfAngle;
    Vector3d back = wider ? fromCentre.normalize() : coneBack;
    double slack = 0.01 * pose.radius();
    double far = Math.max(0, eye.dot(back) + pose.reach(new Vector3d(back).negate())) + slack;
    double near = Math.max(1e-3 * far, eye.dot(back) - pose.reach(back) - slack);
    double half = PADDING * Math.tan(halfAngle);
    Frustum axes = Frustum.around(pose, back);
    // The penumbra's angle and the depth buffer's value are both linear in 1 / depth.
    double radius = LIGHT_RADIUS * (near + far) / 2;
    return new ShadowMap(
        new Frustum(eye, axes.right(), axes.up(), back, false, half, half, near, far),
        radius * (1 / near - 1 / far) / (2 * half));
  }

  /** How far along an axis something may lie that is both in the scene and in view. */
  private static double reach(ScenePose pose, Frustum camera, Vector3dc axis) {
    double seen = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < 8; corner++) {
      double depth = corner < 4 ? camera.near() : camera.far();
      seen =
          Math.max(seen, camera.unproject(2 * (corner & 1) - 1, (corner & 2) - 1, depth).dot(axis));
    }
    return Math.min(seen, pose.reach(axis));
  }
}
