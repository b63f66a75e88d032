package dev.framewire.server.render.pass;

import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialTextures;
import dev.framewire.server.render.scene.MeshInstance;
import dev.framewire.server.scene.Primitive;
import java.lang.ref.WeakReference;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that a ground shadow depends on, so that a cached one is exactly what would be computed. It
 * keeps no model alive.
 *
 * @param parts values that are compared by {@code equals}
 */
record GroundShadowKey(DoubleBuffer matrices, List<Object> parts) {
  /** Equal only while both refer to one living object. */
  private static final class Identity extends WeakReference<Object> {
    private final int hash;

    Identity(Object object) {
      super(object);
      hash = System.identityHashCode(object);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object object = get();
      return object != null && other instanceof Identity that && that.refersTo(object);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  static GroundShadowKey of(FramePlan plan, GroundShadow ground) {
    List<MeshInstance> instances = plan.pose().instances();
    double[] matrices = new double[12 * instances.size()];
    List<Object> parts = new ArrayList<>();
    parts.add(ground);
    parts.add(plan.view().quality());
    parts.add(Optional.ofNullable(plan.view().section()));
    for (int i = 0; i < instances.size(); i++) {
      MeshInstance instance = instances.get(i);
      instance.matrix().get(matrices, 12 * i);
      parts.add(new Identity(instance.shape()));
      parts.add(new Identity(instance.material()));
      if (instance.shape().traits().mode() == Primitive.Mode.POINTS) {
        parts.add(plan.largestPoint());
      }
    }
    // Alpha-tested textures are loaded at a size that suits the view, and a stream's may change.
    for (MaterialPermutation permutation : plan.lighting().heightPermutations()) {
      for (MaterialTextures.Entry entry : permutation.textures().entries()) {
        parts.add(entry.image() == null ? new Object() : plan.texture(entry.image()).shrink());
      }
    }
    return new GroundShadowKey(DoubleBuffer.wrap(matrices), parts);
  }
}
