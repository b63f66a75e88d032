package dev.framewire.server.render.camera;

import dev.framewire.server.render.scene.ScenePose;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The space in which the device works: the world, moved and scaled so that floats are precise near
 * the camera, however large or far away the model is.
 *
 * @param scale the world's units in one of the space's
 */
public record RenderSpace(Vector3dc origin, double scale) {
  public static RenderSpace of(ScenePose pose, Frustum frustum) {
    return new RenderSpace(
        new Vector3d(frustum.eye()).max(pose.min()).min(pose.max()), pose.radius());
  }

  public Vector3d fromWorld(Vector3dc world) {
    return new Vector3d(world).sub(origin).div(scale);
  }
}
