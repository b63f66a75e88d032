package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Material;
import org.jspecify.annotations.Nullable;

/**
 * A material as an object shows it, with the models that hold its images. Instances that share one
 * can share a draw call, so it is equal only to itself.
 */
public final class MeshMaterial {
  private final Model model;
  private final int index;
  private final @Nullable Material material;

  MeshMaterial(Model model, int index, @Nullable Material material) {
    this.model = model;
    this.index = index;
    this.material = material;
  }

  public Model model() {
    return model;
  }

  /** Among its model's materials, or -1 for the parts that the file gives none. */
  public int index() {
    return index;
  }

  /** Null if neither the file nor the scene gives one. */
  public @Nullable Material material() {
    return material;
  }
}
