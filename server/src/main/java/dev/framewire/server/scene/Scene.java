package dev.framewire.server.scene;

import dev.framewire.server.base.Warning;
import java.util.List;

/**
 * A model as an importer leaves it: valid, with +Y up. Items refer to each other by index, and -1
 * means none. Every index is in range, every number is finite, and the nodes form a forest.
 *
 * @param format {@code gltf}, {@code obj} and so on
 * @param nodes at the indices that the file gives them; a node that no root reaches is not drawn
 * @param orientation a column-major matrix above the roots, which turns the file's up axis to +Y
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
    List<Warning> warnings) {}
