package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.io.Json;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Reads one glTF material with its extensions. */
final class GltfMaterials {
  static final String PREFIX = "KHR_materials_";
  static final List<String> EXTENSIONS =
      List.of(
          "anisotropy",
          "clearcoat",
          "diffuse_transmission",
          "dispersion",
          "emissive_strength",
          "ior",
          "iridescence",
          "pbrSpecularGlossiness",
          "sheen",
          "specular",
          "transmission",
          "unlit",
          "volume");

  private final Json material;
  private final GltfTextures source;
  private final Map<Factor, float[]> factors = new EnumMap<>(Factor.class);
  private final Map<Slot, TextureUse> textures = new EnumMap<>(Slot.class);

  private GltfMaterials(Json material, GltfTextures source) {
    this.material = material;
    this.source = source;
  }

  static Material read(Json material, GltfTextures textures) {
    return new GltfMaterials(material, textures).read();
  }

  private Material read() {
    Json glossy = extension("pbrSpecularGlossiness");
    if (glossy.exists()) {
      pair(glossy, "diffuse", Factor.BASE_COLOR, Slot.BASE_COLOR);
      factor(glossy.get("specularFactor"), Factor.SPECULAR_COLOR);
      factor(glossy.get("glossinessFactor"), Factor.GLOSSINESS);
      texture(glossy.get("specularGlossinessTexture"), Slot.SPECULAR_GLOSSINESS);
    } else {
      Json pbr = material.get("pbrMetallicRoughness");
      pair(pbr, "baseColor", Factor.BASE_COLOR, Slot.BASE_COLOR);
      factor(pbr.get("metallicFactor"), Factor.METALLIC);
      factor(pbr.get("roughnessFactor"), Factor.ROUGHNESS);
      texture(pbr.get("metallicRoughnessTexture"), Slot.METALLIC_ROUGHNESS);
      readSurfaceLayers();
      readTransmission();
    }
    texture(material.get("normalTexture"), Slot.NORMAL);
    factor(material.get("normalTexture").get("scale"), Factor.NORMAL_SCALE);
    texture(material.get("occlusionTexture"), Slot.OCCLUSION);
    factor(material.get("occlusionTexture").get("strength"), Factor.OCCLUSION_STRENGTH);
    factor(material.get("alphaCutoff"), Factor.ALPHA_CUTOFF);
    readEmission();
    return new Material(
        material.name(),
        switch (material.get("alphaMode").text("")) {
          case "MASK" -> Material.AlphaMode.MASK;
          case "BLEND" -> Material.AlphaMode.BLEND;
          default -> Material.AlphaMode.OPAQUE;
        },
        material.get("doubleSided").isTrue(),
        extension("unlit").exists(),
        glossy.exists(),
        Collections.unmodifiableMap(factors),
        Collections.unmodifiableMap(textures));
  }

  private void readEmission() {
    pair(material, "emissive", Factor.EMISSIVE, Slot.EMISSIVE);
    double strength = extension("emissive_strength").get("emissiveStrength").number(1);
    float[] emissive = factors.get(Factor.EMISSIVE);
    for (int i = 0; emissive != null && i < emissive.length; i++) {
      emissive[i] = (float) Math.max(0, Math.min(Float.MAX_VALUE, emissive[i] * strength));
    }
    // Without its texture, the factor would make the whole surface glow.
    if (material.get("emissiveTexture").exists() && !textures.containsKey(Slot.EMISSIVE)) {
      factors.remove(Factor.EMISSIVE);
    }
  }

  private void readSurfaceLayers() {
    factor(extension("ior").get("ior"), Factor.IOR);

    Json specular = extension("specular");
    pair(specular, "specular", Factor.SPECULAR, Slot.SPECULAR);
    pair(specular, "specularColor", Factor.SPECULAR_COLOR, Slot.SPECULAR_COLOR);

    Json coat = extension("clearcoat");
    pair(coat, "clearcoat", Factor.CLEARCOAT, Slot.CLEARCOAT);
    pair(coat, "clearcoatRoughness", Factor.CLEARCOAT_ROUGHNESS, Slot.CLEARCOAT_ROUGHNESS);
    texture(coat.get("clearcoatNormalTexture"), Slot.CLEARCOAT_NORMAL);
    factor(coat.get("clearcoatNormalTexture").get("scale"), Factor.CLEARCOAT_NORMAL_SCALE);

    Json sheen = extension("sheen");
    pair(sheen, "sheenColor", Factor.SHEEN_COLOR, Slot.SHEEN_COLOR);
    pair(sheen, "sheenRoughness", Factor.SHEEN_ROUGHNESS, Slot.SHEEN_ROUGHNESS);

    Json film = extension("iridescence");
    pair(film, "iridescence", Factor.IRIDESCENCE, Slot.IRIDESCENCE);
    factor(film.get("iridescenceIor"), Factor.IRIDESCENCE_IOR);
    factor(film.get("iridescenceThicknessMinimum"), Factor.IRIDESCENCE_THICKNESS_MINIMUM);
    factor(film.get("iridescenceThicknessMaximum"), Factor.IRIDESCENCE_THICKNESS_MAXIMUM);
    texture(film.get("iridescenceThicknessTexture"), Slot.IRIDESCENCE_THICKNESS);

    Json anisotropy = extension("anisotropy");
    factor(anisotropy.get("anisotropyStrength"), Factor.ANISOTROPY_STRENGTH);
    factor(anisotropy.get("anisotropyRotation"), Factor.ANISOTROPY_ROTATION);
    texture(anisotropy.get("anisotropyTexture"), Slot.ANISOTROPY);
  }

  private void readTransmission() {
    pair(extension("transmission"), "transmission", Factor.TRANSMISSION, Slot.TRANSMISSION);
    factor(extension("dispersion").get("dispersion"), Factor.DISPERSION);

    Json volume = extension("volume");
    pair(volume, "thickness", Factor.THICKNESS, Slot.THICKNESS);
    factor(volume.get("attenuationColor"), Factor.ATTENUATION_COLOR);
    float distance = volume.get("attenuationDistance").distance();
    if (Float.isFinite(distance)) {
      factors.put(Factor.ATTENUATION_DISTANCE, new float[] {distance});
    }

    Json diffuse = extension("diffuse_transmission");
    pair(diffuse, "diffuseTransmission", Factor.DIFFUSE_TRANSMISSION, Slot.DIFFUSE_TRANSMISSION);
    pair(
        diffuse,
        "diffuseTransmissionColor",
        Factor.DIFFUSE_TRANSMISSION_COLOR,
        Slot.DIFFUSE_TRANSMISSION_COLOR);
  }

  private Json extension(String name) {
    return material.extension(PREFIX + name);
  }

  private void pair(Json owner, String stem, Factor factor, Slot slot) {
    factor(owner.get(stem + "Factor"), factor);
    texture(owner.get(stem + "Texture"), slot);
  }

  private void factor(Json value, Factor factor) {
    if (value.exists()) {
      float[] otherwise = factor.defaultValue();
      factors.put(
          factor,
          otherwise.length == 1 ? new float[] {(float) value.number()} : value.floats(otherwise));
    }
  }

  private void texture(Json info, Slot slot) {
    // Some exporters write an index of -1, or none, for no texture.
    TextureUse use = info.get("index").number(-1) == -1 ? null : source.use(info);
    if (use != null) {
      textures.put(slot, use);
    }
  }
}
