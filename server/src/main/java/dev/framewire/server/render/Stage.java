package dev.framewire.server.render;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The space in which the device works: the world, moved and scaled so that floats are precise near
 * the camera, however large or far away the model is.
 *
 * @param scale the world's units in one of the stage's
 */
record Stage(Vector3dc origin, double scale) {
  static Stage of(Pose pose, Lens lens) {
    return new Stage(new Vector3d(lens.eye()).max(pose.min()).min(pose.max()), pose.radius());
  }

  Vector3d place(Vector3dc world) {
    return new Vector3d(world).sub(origin).div(scale);
  }
}
