package dev.framewire.server.render.camera;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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
   * Resolves a view's camera.
   *
   * @param drawn the scene as this frame shows it
   * @throws Failure if the view names a camera that the scene lacks
   */
  public static ResolvedCamera of(RenderScene scene, ScenePose drawn, View view) {
    if (!view.camera().name().isEmpty()) {
      return new ResolvedCamera(view.camera(), modelCamera(scene, drawn, view));
    }
    // The fit ignores a stream's changes to nodes, or the camera would undo each of them.
    var fit = new CameraFit(scene.evaluate(view, SceneOverrides.NONE), view);
    Camera camera = fit.resolve();
    return new ResolvedCamera(camera, fit.frustum(camera));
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
    double slack =
        0.01 * (bounds.farthest() - bounds.nearest())
            + 1e-4 * Math.abs(bounds.farthest())
            + 1e-9 * pose.radius();
    double far = Math.min(frustum.far(), bounds.farthest() + slack);
    double near = Math.max(frustum.near(), bounds.nearest() - slack);
    if (!frustum.orthographic()) {
      // From inside the model, something may be as close as the camera's target suggests.
      double closest = camera.radius() == null ? 0 : Math.min(camera.radius() / 20, far * 1e-3);
      near = Math.max(near, Math.max(closest, far * 2e-5));
    }
    return frustum.withRange(near, Math.max(far, near + slack));
  }

  private static Frustum modelCamera(RenderScene scene, ScenePose drawn, View view) {
    String name = view.camera().name();
    int index = Names.indexOf("camera", name, scene.cameras(), SceneCamera::name);
    SceneCamera own = scene.cameras().get(index);
    Matrix4x3dc matrix =
        drawn.cameras().stream()
            .filter(instance -> instance.index() == index)
            .map(ScenePose.CameraInstance::matrix)
            .findFirst()
            .orElseThrow(
                () ->
                    Failure.invalid(
                        "camera", Text.quote(name), "one that is on a node of the scene"));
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
