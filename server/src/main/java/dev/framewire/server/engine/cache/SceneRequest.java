package dev.framewire.server.engine.cache;

import dev.framewire.server.scene.SceneLayout;

/** What a client asks to have drawn: one file, or objects of several models. */
public sealed interface SceneRequest permits ModelSource, SceneRequest.OfObjects {
  /** The textures of its overrides are digests, as {@link Digest#toString} writes them. */
  record OfObjects(SceneLayout<ModelSource> layout) implements SceneRequest {}
}
