package dev.framewire.server.render.camera;

import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Intrinsics;
import dev.framewire.server.scene.View;
import org.joml.Vector3dc;

/**
 * A view's projection, apart from where the camera stands. The parts are those of a {@link Frustum}
 * at distance 1.
 */
record Projection(
    boolean orthographic, double halfWidth, double halfHeight, double shiftX, double shiftY) {
  static Projection of(View view) {
    Camera camera = view.camera();
    Intrinsics k = camera.intrinsics();
    if (k == null) {
      double tangent = Math.tan(Math.toRadians(camera.fov()) / 2);
      return new Projection(
          camera.orthographic(), tangent * view.width() / view.height(), tangent, 0, 0);
    }
    return new Projection(
        false,
        view.width() / (2 * k.fx()),
        view.height() / (2 * k.fy()),
        (2 * k.cx() + 1) / view.width() - 1,
        (2 * k.cy() + 1) / view.height() - 1);
  }

  /**
   * With the widest depth range. An orthographic picture shows what a perspective one would at
   * {@code distance}.
   */
  Frustum at(Vector3dc eye, Vector3dc right, Vector3dc up, Vector3dc back, double distance) {
    double size = orthographic ? distance : 1;
    return new Frustum(
        eye,
        right,
        up,
        back,
        orthographic,
        halfWidth * size,
        halfHeight * size,
        shiftX,
        shiftY,
        orthographic ? Double.NEGATIVE_INFINITY : 0,
        Double.POSITIVE_INFINITY);
  }
}
