package dev.framewire.server.scene;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place in the scene's tree.
 *
 * @param weights morph weights in place of the mesh's own
 * @param instances column-major matrices, 16 floats each: the mesh is drawn once for each, below
 *     this node's transform
 * @param visible false hides this node's mesh and light and those of its descendants, but no camera
 */
public record Node(
    String name,
    Transform transform,
    List<Integer> children,
    int mesh,
    int skin,
    int camera,
    int light,
    float @Nullable [] weights,
    float @Nullable [] instances,
    boolean visible) {
  /** A visible node. */
  public Node(
      String name,
      Transform transform,
      List<Integer> children,
      int mesh,
      int skin,
      int camera,
      int light,
      float @Nullable [] weights,
      float @Nullable [] instances) {
    this(name, transform, children, mesh, skin, camera, light, weights, instances, true);
  }

  public Node withTransform(Transform other) {
    return new Node(name, other, children, mesh, skin, camera, light, weights, instances, visible);
  }

  public Node withVisible(boolean other) {
    return new Node(
        name, transform, children, mesh, skin, camera, light, weights, instances, other);
  }
}
