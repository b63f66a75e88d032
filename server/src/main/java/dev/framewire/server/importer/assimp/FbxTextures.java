package dev.framewire.server.importer.assimp;

import dev.framewire.server.scene.Slot;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.lwjgl.assimp.AIMaterial;
import org.lwjgl.assimp.AIMaterialProperty;

/**
 * Finds the textures of FBX materials that Assimp does not know, such as the glTF and OpenPBR ones
 * of 3ds Max. It passes those on under keys like {@code $raw.3dsMax|main|baseColorMap|file}.
 */
final class FbxTextures {
  private static final String SUFFIX = "|file";
  private static final Map<Slot, List<String>> NAMES =
      Map.of(
          Slot.BASE_COLOR, List.of("basecolor", "albedo"),
          Slot.METALLIC, List.of("metalness", "metallic", "basemetalness"),
          Slot.ROUGHNESS, List.of("roughness", "specularroughness"),
          Slot.NORMAL, List.of("normal", "norm", "geometrynormal"),
          Slot.OCCLUSION, List.of("ambientocclusion", "ao"),
          Slot.EMISSIVE, List.of("emission", "emissioncolor"));

  private FbxTextures() {}

  /** For each slot that has one, the key of the property that holds the image's name. */
  static Map<Slot, String> keys(AIMaterial material) {
    var found = new EnumMap<Slot, String>(Slot.class);
    for (String key : fileKeys(material)) {
      String property = key.substring(0, key.length() - SUFFIX.length());
      String name =
          property
              .substring(property.lastIndexOf('|') + 1)
              .toLowerCase(Locale.ROOT)
              .replaceAll("_|map$", "");
      NAMES.forEach(
          (slot, names) -> {
            if (names.contains(name)) {
              found.putIfAbsent(slot, key);
            }
          });
    }
    return found;
  }

  private static List<String> fileKeys(AIMaterial material) {
    var keys = new ArrayList<String>();
    for (var property : AssimpImport.list(material.mProperties(), AIMaterialProperty::create)) {
      String key = AssimpImport.text(property.mKey());
      if (key.startsWith("$raw.") && key.endsWith(SUFFIX)) {
        keys.add(key);
      }
    }
    return keys;
  }
}
