package dev.framewire.server.importer.scenefile;

import dev.framewire.server.scene.SceneLayout;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Thrown in place of a model when the file is a scene file. Its models are then imported one by
 * one, so that scenes share them.
 */
public final class SceneFile extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** A model's file, by a name among {@link #files}. */
  public record ModelName(String file, @Nullable UpAxis up) {}

  private final transient SceneLayout<ModelName> layout;
  private final transient Map<String, ByteBuffer> files;

  SceneFile(SceneLayout<ModelName> layout, Map<String, ByteBuffer> files) {
    super("a scene file is not one model", null, false, false);

    this.layout = layout;
    this.files = files;
  }

  /** The textures of its overrides are names among {@link #files}. */
  public SceneLayout<ModelName> layout() {
    return layout;
  }

  /** The files that came with it: those of its zip, if it was in one. */
  public Map<String, ByteBuffer> files() {
    return files;
  }
}
