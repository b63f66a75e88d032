package dev.framewire.client;

import java.util.OptionalInt;

/**
 * What a pixel shows.
 *
 * @param node the index in {@link SceneInfo#nodes}; empty for one of the stream's own meshes
 * @param point on the surface, in world space
 */
public record Hit(OptionalInt node, Vector3 point) {
  static Hit of(dev.framewire.v1.Hit hit) {
    return new Hit(
        hit.hasNode() ? OptionalInt.of(hit.getNode()) : OptionalInt.empty(),
        Vector3.of(hit.getPoint()));
  }
}
