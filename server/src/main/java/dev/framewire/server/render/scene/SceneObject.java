package dev.framewire.server.render.scene;

import dev.framewire.server.scene.MaterialOverride;
import dev.framewire.server.scene.ObjectChange;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.jspecify.annotations.Nullable;

/**
 * A model at a place in a scene. The protocol's {@code SceneObject} explains each part. Nobody
 * changes its matrix.
 *
 * @param file the name of the model's file
 */
public record SceneObject(
    String name,
    String file,
    ObjectContent content,
    Matrix4x3dc matrix,
    boolean visible,
    String variant,
    String animation,
    @Nullable Double time,
    Map<String, MaterialOverride> materials) {
  /** The key of an override for every material. */
  static final String ALL_MATERIALS = "*";

  /** At the origin, as the model's file has it. */
  public static SceneObject of(String name, String file, ObjectContent content) {
    return new SceneObject(name, file, content, new Matrix4x3d(), true, "", "", null, Map.of());
  }

  /** Throws a {@link Failure} if the change names something that the model lacks. */
  public SceneObject changed(ObjectChange change) {
    String newVariant = Objects.requireNonNullElse(change.variant(), variant);
    String newAnimation = Objects.requireNonNullElse(change.animation(), animation);
    ModelNames.checkVariant(content, newVariant);
    ModelNames.checkAnimation(content, newAnimation);
    Map<String, MaterialOverride> overrides = new HashMap<>(materials);
    change
        .materials()
        .forEach(
            (key, override) -> {
              if (!key.equals(ALL_MATERIALS)) {
                ModelNames.checkMaterial(content, key);
              }
              overrides.compute(
                  key, (same, old) -> override.equals(MaterialOverride.NONE) ? null : override);
            });
    return new SceneObject(
        name,
        file,
        content,
        Objects.requireNonNullElse(change.matrix(), matrix),
        Objects.requireNonNullElse(change.visible(), visible),
        newVariant,
        newAnimation,
        change.time() == null ? time : change.time(),
        overrides);
  }

  /** The names of the images that its overrides show. */
  Stream<String> textures() {
    return materials.values().stream()
        .map(MaterialOverride::texture)
        .filter(texture -> !texture.isEmpty());
  }
}
