package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.camera.ScreenBounds;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.render.scene.VertexBounds;
import org.joml.Matrix4x3d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * A model's soft shadow on an invisible ground at its lowest point. {@link GroundShadowPass} draws
 * it.
 *
 * @param below sees the square of ground from underneath, with the ground as its near plane
 * @param reach how far from the model the shadow ends
 */
public record GroundShadow(Frustum below, double reach) {
  /** In radii of the model. */
  private static final double REACH = 0.45;

  /** Returns null if there is nothing to cast a shadow, or the frustum is under the ground. */
  static @Nullable GroundShadow under(ScenePose pose, Frustum frustum) {
    double gap = 1e-3 * pose.radius();
    Vector3d centre = pose.centre().setComponent(1, pose.min().y() - gap);
    if (pose.instances().isEmpty()
        || (frustum.orthographic() ? frustum.back().y() <= 0 : frustum.eye().y() <= centre.y)) {
      return null;
    }
    Vector3d size = new Vector3d(pose.max()).sub(pose.min());
    double reach = REACH * pose.radius();
    double half = Math.max(size.x, size.z) / 2 + reach;
    return new GroundShadow(
        new Frustum(
            centre,
            new Vector3d(1, 0, 0),
            new Vector3d(0, 0, 1),
            new Vector3d(0, -1, 0),
            true,
            half,
            half,
            0,
            size.y + 2 * gap),
        reach);
  }

  ScreenBounds extent(Frustum frustum, Region frame) {
    VertexBounds square = VertexBounds.of(new float[] {-1, 0, -1, 1, 0, 1}, null);
    return ScreenBounds.of(
        square, new Matrix4x3d().translation(below.eye()).scale(below.halfWidth()), frustum, frame);
  }

  /** The space that it is computed in. Unlike the frame's, it does not move with the camera. */
  RenderSpace space() {
    return new RenderSpace(below.eye(), reach / REACH);
  }
}
