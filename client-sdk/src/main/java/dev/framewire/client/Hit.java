package dev.framewire.client;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What a pixel shows. Immutable. */
public final class Hit {
  private final dev.framewire.v1.Hit hit;

  Hit(dev.framewire.v1.Hit hit) {
    this.hit = hit;
  }

  /** The index in {@link SceneInfo#nodes}; empty for one of the stream's own meshes. */
  public OptionalInt node() {
    return hit.hasNode() ? OptionalInt.of(hit.getNode()) : OptionalInt.empty();
  }

  /**
   * The index in {@link SceneInfo#objects}, or in {@link RenderStream#objects} once objects have
   * been added or removed; empty for one of the stream's own meshes.
   */
  public OptionalInt object() {
    return hit.hasObject() ? OptionalInt.of(hit.getObject()) : OptionalInt.empty();
  }

  /** On the surface, in world space. */
  public Vector3 point() {
    return Vector3.of(hit.getPoint());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hit that && hit.equals(that.hit);
  }

  @Override
  public int hashCode() {
    return hit.hashCode();
  }

  @Override
  public String toString() {
    return (hit.hasNode() ? "node " + hit.getNode() : "a mesh") + " at " + point();
  }
}
