package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Values in place of a material's own. The protocol's {@code MaterialOverride} explains each. An
 * empty list, an empty string or null leaves a value alone. Always valid.
 *
 * @param texture the name of an image among the scene's textures
 */
public record MaterialOverride(
    List<Double> color,
    @Nullable Double metallic,
    @Nullable Double roughness,
    @Nullable Double opacity,
    List<Double> emissive,
    String texture) {
  public static final MaterialOverride NONE =
      new MaterialOverride(List.of(), null, null, null, List.of(), "");

  public MaterialOverride {
    for (double component : Matrices.numbers("color", color, 0, 0, 0)) {
      check("color", component, 1);
    }
    for (double component : Matrices.numbers("emissive", emissive, 0, 0, 0)) {
      check("emissive", component, 1_000_000);
    }
    check("metallic", metallic, 1);
    check("roughness", roughness, 1);
    check("opacity", opacity, 1);
  }

  /** These values, and the other's where this has none. */
  public MaterialOverride over(MaterialOverride other) {
    return new MaterialOverride(
        color.isEmpty() ? other.color : color,
        metallic == null ? other.metallic : metallic,
        roughness == null ? other.roughness : roughness,
        opacity == null ? other.opacity : opacity,
        emissive.isEmpty() ? other.emissive : emissive,
        texture.isEmpty() ? other.texture : texture);
  }

  private static void check(String field, @Nullable Double value, int max) {
    if (value != null && !(value >= 0 && value <= max)) {
      throw Failure.invalid(field, value, "0 to " + max);
    }
  }
}
