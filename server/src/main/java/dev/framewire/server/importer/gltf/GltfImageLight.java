package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.builder.Transforms;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.ImageBasedLight;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the EXT_lights_image_based light of the scene that is drawn. */
final class GltfImageLight {
  private final @Nullable Json light;

  GltfImageLight(Json gltf) {
    Json scenes = gltf.get("scenes");
    Json reference =
        scenes.size() == 0
            ? null
            : GltfNodes.chosenScene(gltf).extension(GltfExtensions.IMAGE_LIGHTS).get("light");
    light =
        reference == null || !reference.exists()
            ? null
            : gltf.extension(GltfExtensions.IMAGE_LIGHTS).get("lights").at(reference);
  }

  /** References to the images of the sharpest level. The renderer derives the rest from those. */
  List<Json> faces() {
    return light == null || light.get("specularImages").size() == 0
        ? List.of()
        : light.get("specularImages").at(0).items();
  }

  void addTo(SceneBuilder scene, GltfTextures textures) {
    if (light == null) {
      return;
    }
    List<Image> faces =
        faces().stream()
            .map(textures::image)
            .filter(index -> index >= 0)
            .map(scene.images::get)
            .toList();
    if (faces.size() != 6
        || faces.stream()
            .anyMatch(
                face -> face.width() != faces.get(0).width() || face.height() != face.width())) {
      scene.warnings.add(
          Warnings.Code.INVALID_IMAGE,
          "the image-based light is left out: it needs six square images of one size");
      return;
    }

    double[] rotation =
        Transforms.trs(new double[3], light.get("rotation").numbers(0, 0, 0, 1), new double[3])
            .rotation();
    scene.setImageLight(
        new ImageBasedLight(
            faces, rotation, (float) Math.max(0, light.get("intensity").number(1))));
  }
}
