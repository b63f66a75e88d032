package dev.framewire.server.importer.gltf;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.io.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The glTF extensions that we read. */
public final class GltfExtensions {
  static final String DRACO = "KHR_draco_mesh_compression";
  static final String INSTANCING = "EXT_mesh_gpu_instancing";
  static final String LIGHTS = "KHR_lights_punctual";
  static final String IMAGE_LIGHTS = "EXT_lights_image_based";
  static final String POINTER = "KHR_animation_pointer";
  static final String VISIBILITY = "KHR_node_visibility";
  static final String VARIANTS = "KHR_materials_variants";
  static final String TEXTURE_TRANSFORM = "KHR_texture_transform";
  static final List<String> MESHOPT = List.of("EXT_meshopt_compression", "KHR_meshopt_compression");

  /** Those that give a texture another image, best first. */
  static final List<String> IMAGE_SOURCES =
      List.of("EXT_texture_webp", "KHR_texture_basisu", "EXT_texture_avif");

  public static final List<String> SUPPORTED = supported();

  /** They hold nothing that a picture shows. */
  private static final Set<String> METADATA = Set.of("KHR_xmp", "KHR_xmp_json_ld");

  private GltfExtensions() {}

  private static List<String> supported() {
    var names =
        new TreeSet<>(
            List.of(
                DRACO,
                INSTANCING,
                LIGHTS,
                IMAGE_LIGHTS,
                POINTER,
                VISIBILITY,
                VARIANTS,
                TEXTURE_TRANSFORM,
                "KHR_mesh_quantization"));
    names.addAll(MESHOPT);
    names.addAll(IMAGE_SOURCES);
    for (String name : GltfMaterials.EXTENSIONS) {
      names.add(GltfMaterials.PREFIX + name);
    }
    return List.copyOf(names);
  }

  /** Refuses an unknown extension that is required, and warns of one that is not. */
  static void check(Json gltf, Warnings warnings) {
    List<String> required = unknown(gltf.get("extensionsRequired"));
    if (!required.isEmpty()) {
      throw new Failure(
          Reason.UNSUPPORTED_EXTENSION,
          "the model requires a glTF extension that is not supported: "
              + Text.clean(String.join(", ", required)));
    }
    for (String name : unknown(gltf.get("extensionsUsed"))) {
      warnings.add(
          Warnings.Code.UNSUPPORTED_EXTENSION,
          "the glTF extension " + Text.quote(name) + " is not supported, and is ignored");
    }
  }

  private static List<String> unknown(Json names) {
    var unknown = new ArrayList<String>();
    for (Json item : names.items()) {
      String name = item.text("");
      if (!SUPPORTED.contains(name) && !METADATA.contains(name)) {
        unknown.add(name);
      }
    }
    return unknown;
  }
}
