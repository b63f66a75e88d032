package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import java.util.Map;
import java.util.stream.Stream;
import org.joml.Matrix4x3dc;
import org.jspecify.annotations.Nullable;

/**
 * Values for an object of a scene: its first ones, or a change. Null leaves a value as it is. The
 * protocol's {@code ObjectChange} explains each. Nobody changes the matrix.
 */
public record ObjectChange(
    String name,
    @Nullable Matrix4x3dc matrix,
    @Nullable Boolean visible,
    @Nullable String variant,
    @Nullable String animation,
    @Nullable Double time,
    Map<String, MaterialOverride> materials) {
  public ObjectChange {
    if (time != null && !Double.isFinite(time)) {
      throw Failure.invalid("time", time, "a finite number of seconds");
    }
  }

  /** The names of the images that its overrides show. */
  public Stream<String> textures() {
    return materials.values().stream()
        .map(MaterialOverride::texture)
        .filter(name -> !name.isEmpty());
  }
}
