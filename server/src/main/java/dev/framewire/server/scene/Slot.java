package dev.framewire.server.scene;

/** The textures of a {@link Material}. Each is read from the channels that glTF gives it. */
public enum Slot {
  BASE_COLOR(true),
  METALLIC_ROUGHNESS(false),
  NORMAL(false),
  OCCLUSION(false),
  EMISSIVE(true),
  SPECULAR(false),
  SPECULAR_COLOR(true),
  SPECULAR_GLOSSINESS(true),
  CLEARCOAT(false),
  CLEARCOAT_ROUGHNESS(false),
  CLEARCOAT_NORMAL(false),
  SHEEN_COLOR(true),
  SHEEN_ROUGHNESS(false),
  TRANSMISSION(false),
  THICKNESS(false),
  IRIDESCENCE(false),
  IRIDESCENCE_THICKNESS(false),
  ANISOTROPY(false),
  DIFFUSE_TRANSMISSION(false),
  DIFFUSE_TRANSMISSION_COLOR(true),
  /** Not in glTF: a map of its own, read from red. */
  METALLIC(false),
  /** Not in glTF: a map of its own, read from red. */
  ROUGHNESS(false),
  /** Not in glTF: multiplies alpha, from the image's alpha if it has one and else from red. */
  OPACITY(false);

  private final boolean srgb;

  Slot(boolean srgb) {
    this.srgb = srgb;
  }

  /** True if the colour channels are sRGB-encoded. */
  public boolean isSrgb() {
    return srgb;
  }
}
