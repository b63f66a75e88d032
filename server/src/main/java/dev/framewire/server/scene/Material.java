package dev.framewire.server.scene;

import java.util.Map;

/**
 * A glTF material with its extensions. A factor that is not in the map has its default.
 *
 * @param unlit KHR_materials_unlit
 * @param specularGlossiness KHR_materials_pbrSpecularGlossiness: the base colour is then the
 *     diffuse one, and {@link Factor#SPECULAR_COLOR} is the reflectance at normal incidence
 */
public record Material(
    String name,
    AlphaMode alphaMode,
    boolean doubleSided,
    boolean unlit,
    boolean specularGlossiness,
    Map<Factor, float[]> factors,
    Map<Slot, TextureUse> textures) {

  public static final Material DEFAULT =
      new Material("", AlphaMode.OPAQUE, false, false, false, Map.of(), Map.of());

  /** How alpha is used. */
  public enum AlphaMode {
    OPAQUE,
    MASK,
    BLEND
  }

  /** A factor's components. Colours are linear. */
  public float[] vector(Factor factor) {
    float[] value = factors.get(factor);
    return value == null ? factor.defaultValue() : value;
  }

  public float scalar(Factor factor) {
    return vector(factor)[0];
  }
}
