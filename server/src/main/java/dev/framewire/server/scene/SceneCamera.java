package dev.framewire.server.scene;

/**
 * A camera of the model's own. It looks down its node's -Z axis.
 *
 * @param extent the vertical field of view in radians; if orthographic, half the height
 * @param far may be infinite
 */
public record SceneCamera(
    String name, boolean orthographic, double extent, double near, double far) {}
