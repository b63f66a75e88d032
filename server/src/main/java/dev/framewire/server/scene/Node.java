package dev.framewire.server.scene;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place in the scene's tree.
 *
 * @param weights morph weights in place of the mesh's own
 * @param instances column-major matrices, 16 floats each: the mesh is drawn once for each, below
 *     this node's transform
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
    float @Nullable [] instances) {}
