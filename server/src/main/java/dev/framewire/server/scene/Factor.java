package dev.framewire.server.scene;

/** The numbers of a {@link Material}, with glTF's defaults and units. */
@SuppressWarnings("ImmutableEnumChecker") // The array is only handed out as a copy.
public enum Factor {
  BASE_COLOR(1, 1, 1, 1),
  METALLIC(1),
  ROUGHNESS(1),
  GLOSSINESS(1),
  NORMAL_SCALE(1),
  OCCLUSION_STRENGTH(1),
  /** Already multiplied by the emissive strength. */
  EMISSIVE(0, 0, 0),
  ALPHA_CUTOFF(0.5f),
  IOR(1.5f),
  SPECULAR(1),
  SPECULAR_COLOR(1, 1, 1),
  CLEARCOAT(0),
  CLEARCOAT_ROUGHNESS(0),
  CLEARCOAT_NORMAL_SCALE(1),
  SHEEN_COLOR(0, 0, 0),
  SHEEN_ROUGHNESS(0),
  TRANSMISSION(0),
  THICKNESS(0),
  ATTENUATION_DISTANCE(Float.POSITIVE_INFINITY),
  ATTENUATION_COLOR(1, 1, 1),
  DISPERSION(0),
  IRIDESCENCE(0),
  IRIDESCENCE_IOR(1.3f),
  IRIDESCENCE_THICKNESS_MINIMUM(100),
  IRIDESCENCE_THICKNESS_MAXIMUM(400),
  ANISOTROPY_STRENGTH(0),
  ANISOTROPY_ROTATION(0),
  DIFFUSE_TRANSMISSION(0),
  DIFFUSE_TRANSMISSION_COLOR(1, 1, 1);

  private final float[] defaultValue;

  Factor(float... defaultValue) {
    this.defaultValue = defaultValue;
  }

  public float[] defaultValue() {
    return defaultValue.clone();
  }
}
