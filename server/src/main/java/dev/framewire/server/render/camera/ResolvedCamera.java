package dev.framewire.server.render.camera;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;

/**
 * A view's camera with nothing left open.
 *
 * @param camera with its fit filled in, so that a view with this camera gives the same picture
 * @param frustum with the widest depth range that the camera allows
 */
public record ResolvedCamera(Camera camera, Frustum frustum) {
  /**
   * Stray geometry that is more of the subject's radii away is too small to see, and would cost
   * depth precision.
   */
  private static final double STRAY_DEPTH = 200;

  /**
   * Resolves a view's camera.
   *
   * @param drawn the scene as this frame shows it
   * @throws Failure if the view names a camera that the scene lacks
   */
  public static ResolvedCamera of(RenderScene scene, ScenePose drawn, View view) {
    Camera camera = view.camera();
    if (!camera.name().isEmpty()) {
      return new ResolvedCamera(camera, modelCamera(scene, drawn, view));
    }
    Matrix4x3dc pose = camera.pose();
    if (pose != null) {
      return new ResolvedCamera(camera, posed(pose, drawn, view));
    }
    Camera orbit = camera.isFitted() ? fit(scene, view) : camera;
    return new ResolvedCamera(orbit, CameraFit.frustum(orbit, Projection.of(view)));
  }

  /** A view's orbit, with the radius and the target that frame the scene. */
  public static Camera fit(RenderScene scene, View view) {
    return new CameraFit(scene.evaluateForFit(view), view).resolve();
  }

  private static Frustum posed(Matrix4x3dc pose, ScenePose drawn, View view) {
    // The axes are made exactly perpendicular, as the matrix may have been written with few digits.
    Vector3d back = pose.getColumn(2, new Vector3d()).normalize().negate();
    Vector3d right = new Vector3d(back).cross(pose.getColumn(1, new Vector3d())).normalize();
    Vector3d eye = pose.getTranslation(new Vector3d());
    double distance =
        Objects.requireNonNullElse(
            view.camera().radius(), Math.max(drawn.radius(), eye.distance(drawn.centre())));
    return Projection.of(view).at(eye, right, new Vector3d(back).cross(right), back, distance);
  }

  /** From the camera to the world with OpenCV's axes, row by row. */
  public List<Double> pose() {
    List<Double> rows = new ArrayList<>();
    for (int row = 0; row < 3; row++) {
      // Adding 0 turns -0 into 0.
      Collections.addAll(
          rows,
          frustum.right().get(row) + 0,
          0 - frustum.up().get(row),
          0 - frustum.back().get(row),
          frustum.eye().get(row) + 0);
    }
    Collections.addAll(rows, 0.0, 0.0, 0.0, 1.0);
    return rows;
  }

  /** OpenCV's fx, fy, cx and cy for a picture of this size; none for an orthographic camera. */
  public List<Double> intrinsics(int width, int height) {
    return frustum.orthographic()
        ? List.of()
        : List.of(
            width / (2 * frustum.halfWidth()),
            height / (2 * frustum.halfHeight()),
            width * (1 + frustum.shiftX()) / 2 - 0.5,
            height * (1 + frustum.shiftY()) / 2 - 0.5);
  }

  /** The frustum with its near and far planes close around what is in view, for depth precision. */
  public Frustum tightened(ScenePose pose, ScreenBounds bounds) {
    if (!bounds.isInView()) {
      return frustum.withRange(pose.radius(), 2 * pose.radius());
    }
    double nearest = bounds.nearest();
    double farthest = bounds.farthest();
    if (pose.hasStrays()) {
      double middle = frustum.depthOf(pose.centre());
      double reach = STRAY_DEPTH * pose.radius();
      nearest = Math.max(nearest, Math.min(farthest, middle) - reach);
      farthest = Math.min(farthest, Math.max(nearest, middle) + reach);
    }
    double slack = 0.01 * (farthest - nearest) + 1e-4 * Math.abs(farthest) + 1e-9 * pose.radius();
    double far = Math.min(frustum.far(), farthest + slack);
    double near = Math.max(frustum.near(), nearest - slack);
    if (!frustum.orthographic()) {
      // From inside the model, something may be as close as the camera's target suggests.
      double closest = camera.radius() == null ? 0 : Math.min(camera.radius() / 20, far * 1e-3);
      double floor = Math.max(closest, far * 2e-5);
      if (floor > near) {
        // From outside it, nothing is cut off.
        double gap = frustum.back().dot(frustum.eye()) - pose.reach(frustum.back());
        near = Math.max(near, gap > 1e-3 * floor ? Math.min(floor, 0.9 * gap) : floor);
      }
    }
    return frustum.withRange(near, Math.max(far, near + slack));
  }

  private static Frustum modelCamera(RenderScene scene, ScenePose drawn, View view) {
    String name = view.camera().name();
    int index = Names.indexOf("camera", name, scene.cameras(), SceneCamera::name);
    ScenePose.CameraInstance posed =
        drawn.cameras().stream()
            .filter(instance -> instance.index() == index)
            .findFirst()
            .orElseThrow(
                () ->
                    Failure.invalid(
                        "camera", Text.quote(name), "one that is on a node of the scene"));
    SceneCamera own = posed.camera();
    Matrix4x3dc matrix = posed.matrix();
    Vector3d back = matrix.getColumn(2, new Vector3d()).normalize();
    Vector3d right = matrix.getColumn(1, new Vector3d()).cross(back).normalize();
    Vector3d eye = matrix.getTranslation(new Vector3d());
    double half = own.orthographic() ? Math.abs(own.extent()) : Math.tan(own.extent() / 2);
    if (!right.isFinite() || !eye.isFinite() || !(half > 0)) {
      throw Failure.invalid("camera", Text.quote(name), "one with a direction and a field of view");
    }
    Vector3d up = new Vector3d(back).cross(right);
    return new Frustum(
        eye,
        right,
        up,
        back,
        own.orthographic(),
        half * view.width() / view.height(),
        half,
        own.near(),
        own.far());
  }
}
