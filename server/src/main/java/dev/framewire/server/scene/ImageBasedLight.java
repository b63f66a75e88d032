package dev.framewire.server.scene;

import java.util.List;

/**
 * An environment of EXT_lights_image_based.
 *
 * @param faces the sharpest level of its cube map, as square images of one size: +X, -X, +Y, -Y,
 *     +Z, -Z. A PNG with alpha is RGBD, whose colour is divided by its alpha.
 * @param rotation a unit quaternion, x y z w
 */
public record ImageBasedLight(List<Image> faces, double[] rotation, float intensity) {}
