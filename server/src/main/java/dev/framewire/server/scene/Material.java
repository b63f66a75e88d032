package dev.framewire.server.scene;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * A glTF material with its extensions. A factor that is not in the map has its default.
 *
 * @param unlit KHR_materials_unlit
 * @param specularGlossiness KHR_materials_pbrSpecularGlossiness: the base colour is then the
 *     diffuse one, and {@link Factor#SPECULAR_COLOR} is the reflectance at normal incidence
 * @param unpainted true if it stands in for a material that the file does not give
 */
public record Material(
    String name,
    AlphaMode alphaMode,
    boolean doubleSided,
    boolean unlit,
    boolean specularGlossiness,
    Map<Factor, float[]> factors,
    Map<Slot, TextureUse> textures,
    boolean unpainted) {

  public static final Material DEFAULT =
      new Material("", AlphaMode.OPAQUE, false, false, false, Map.of(), Map.of(), true);

  /** A material that somebody chose. */
  public Material(
      String name,
      AlphaMode alphaMode,
      boolean doubleSided,
      boolean unlit,
      boolean specularGlossiness,
      Map<Factor, float[]> factors,
      Map<Slot, TextureUse> textures) {
    this(name, alphaMode, doubleSided, unlit, specularGlossiness, factors, textures, false);
  }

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

  public Material withFactor(Factor factor, float... value) {
    var changed = new EnumMap<Factor, float[]>(Factor.class);
    changed.putAll(factors);
    changed.put(factor, value);
    return new Material(
        name,
        alphaMode,
        doubleSided,
        unlit,
        specularGlossiness,
        Collections.unmodifiableMap(changed),
        textures,
        unpainted);
  }

  public Material withTextures(Map<Slot, TextureUse> others) {
    return new Material(
        name,
        alphaMode,
        doubleSided,
        unlit,
        specularGlossiness,
        factors,
        Collections.unmodifiableMap(others),
        unpainted);
  }

  public Material singleSided() {
    return new Material(
        name, alphaMode, false, unlit, specularGlossiness, factors, textures, unpainted);
  }

  public Material asUnpainted() {
    return new Material(
        name, alphaMode, doubleSided, unlit, specularGlossiness, factors, textures, true);
  }
}
