package dev.framewire.client;

/** The textures of a glTF material. */
public enum TextureSlot {
  BASE_COLOR,
  METALLIC_ROUGHNESS,
  NORMAL,
  OCCLUSION,
  EMISSIVE
}
