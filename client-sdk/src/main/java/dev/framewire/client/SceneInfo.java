package dev.framewire.client;

import java.util.List;

/**
 * What a model holds. The lists give names by index; an unnamed item has an empty name.
 *
 * @param format {@code gltf}, {@code obj}, {@code stl}, {@code ply}, {@code fbx}, {@code collada}
 *     or {@code 3mf}
 * @param boundsMin the low corner of the box around the rest pose
 * @param boundsMax its high corner
 * @param triangles as drawn: a mesh counts once for each instance of it
 * @param vertices as drawn
 */
public record SceneInfo(
    String format,
    Vector3 boundsMin,
    Vector3 boundsMax,
    long triangles,
    long vertices,
    int meshes,
    int images,
    int lights,
    List<String> nodes,
    List<String> materials,
    List<String> cameras,
    List<String> variants,
    List<Animation> animations,
    List<Warning> warnings) {

  /**
   * One of the model's animations.
   *
   * @param duration in seconds
   */
  public record Animation(String name, double duration) {}

  static SceneInfo of(dev.framewire.v1.SceneInfo info, List<Warning> warnings) {
    return new SceneInfo(
        info.getFormat(),
        Vector3.of(info.getBoundsMin()),
        Vector3.of(info.getBoundsMax()),
        info.getTriangles(),
        info.getVertices(),
        info.getMeshes(),
        info.getImages(),
        info.getLights(),
        List.copyOf(info.getNodesList()),
        List.copyOf(info.getMaterialsList()),
        List.copyOf(info.getCamerasList()),
        List.copyOf(info.getVariantsList()),
        info.getAnimationsList().stream()
            .map(clip -> new Animation(clip.getName(), clip.getDuration()))
            .toList(),
        warnings);
  }
}
