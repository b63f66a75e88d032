package dev.framewire.server.scene;

import dev.framewire.server.base.Warning;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model as an importer leaves it: valid, with +Y up. Items refer to each other by index, and -1
 * means none. Every index is in range, every number is finite, and the nodes form a forest.
 *
 * @param format {@code gltf}, {@code obj} and so on
 * @param nodes at the indices that the file gives them; a node that no root reaches is not drawn
 * @param orientation a column-major matrix above the roots, which turns the file's up axis to +Y
 * @param imageLight the environment that the model brings along
 * @param variantRoots from a variant's index to the roots that it draws in place of {@code roots}
 */
public record Scene(
    String format,
    List<Node> nodes,
    List<Integer> roots,
    double[] orientation,
    List<Mesh> meshes,
    List<Material> materials,
    List<Image> images,
    List<Skin> skins,
    List<Animation> animations,
    List<SceneCamera> cameras,
    List<Light> lights,
    List<String> variants,
    List<Warning> warnings,
    @Nullable ImageBasedLight imageLight,
    Map<Integer, List<Integer>> variantRoots) {
  /** A scene with no environment of its own, and the same roots for every variant. */
  public Scene(
      String format,
      List<Node> nodes,
      List<Integer> roots,
      double[] orientation,
      List<Mesh> meshes,
      List<Material> materials,
      List<Image> images,
      List<Skin> skins,
      List<Animation> animations,
      List<SceneCamera> cameras,
      List<Light> lights,
      List<String> variants,
      List<Warning> warnings) {
    this(
        format,
        nodes,
        roots,
        orientation,
        meshes,
        materials,
        images,
        skins,
        animations,
        cameras,
        lights,
        variants,
        warnings,
        null,
        Map.of());
  }

  /** The roots to draw for a variant, or for -1. */
  public List<Integer> roots(int variant) {
    return variantRoots.getOrDefault(variant, roots);
  }
}
