package dev.framewire.client;

import dev.framewire.v1.AnimationInfo;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a scene holds. The lists give names by index; an unnamed item has an empty name. Immutable.
 */
public final class SceneInfo {
  private final dev.framewire.v1.SceneInfo info;
  private final List<Warning> warnings;

  SceneInfo(dev.framewire.v1.SceneInfo info, List<Warning> warnings) {
    this.info = info;
    this.warnings = warnings;
  }

  /** One of {@link Capabilities#modelFormats}, or {@code scene} for a scene of objects. */
  public String format() {
    return info.getFormat();
  }

  /** The low corner of the box around the rest pose. */
  public Vector3 boundsMin() {
    return Vector3.of(info.getBoundsMin());
  }

  /** The high corner of that box. */
  public Vector3 boundsMax() {
    return Vector3.of(info.getBoundsMax());
  }

  /** As drawn: a mesh counts once for each instance of it. */
  public long triangles() {
    return info.getTriangles();
  }

  /** As drawn. */
  public long vertices() {
    return info.getVertices();
  }

  /** Each counts once. */
  public int meshes() {
    return info.getMeshes();
  }

  /** The images that its textures have. */
  public int images() {
    return info.getImages();
  }

  /** The model's own lights. */
  public int lights() {
    return info.getLights();
  }

  /** The nodes, by the index that {@link Hit#node} and the id channel use. */
  public List<String> nodes() {
    return info.getNodesList();
  }

  /** For each node, the index of its parent, or -1 for none. */
  public List<Integer> nodeParents() {
    return info.getNodeParentsList();
  }

  /**
   * The objects, by the index that {@link Hit#object} and the object channel use. A plain model is
   * one.
   */
  public List<ObjectInfo> objects() {
    return info.getObjectsList().stream().map(ObjectInfo::new).toList();
  }

  /** For {@link RenderStream#bindTexture}. */
  public List<String> materials() {
    return info.getMaterialsList();
  }

  /** For {@link Camera#ofModel}. */
  public List<String> cameras() {
    return info.getCamerasList();
  }

  /** For {@link View#withVariant}. */
  public List<String> variants() {
    return info.getVariantsList();
  }

  /** For {@link View#withAnimation}. */
  public List<Animation> animations() {
    return info.getAnimationsList().stream().map(Animation::new).toList();
  }

  /** What may make its pictures differ from what its author meant. */
  public List<Warning> warnings() {
    return warnings;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SceneInfo that
        && info.equals(that.info)
        && warnings.equals(that.warnings);
  }

  @Override
  public int hashCode() {
    return Objects.hash(info, warnings);
  }

  @Override
  public String toString() {
    return format()
        + " with "
        + triangles()
        + " triangles, from "
        + boundsMin()
        + " to "
        + boundsMax();
  }

  /** One of the model's animations. */
  public static final class Animation {
    private final AnimationInfo animation;

    Animation(AnimationInfo animation) {
      this.animation = animation;
    }

    /** Empty if it has none. */
    public String name() {
      return animation.getName();
    }

    /** In seconds. */
    public double duration() {
      return animation.getDuration();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Animation that && animation.equals(that.animation);
    }

    @Override
    public int hashCode() {
      return animation.hashCode();
    }

    @Override
    public String toString() {
      return name() + " (" + duration() + " s)";
    }
  }

  /** One of the scene's objects. */
  public static final class ObjectInfo {
    private final dev.framewire.v1.ObjectInfo object;

    ObjectInfo(dev.framewire.v1.ObjectInfo object) {
      this.object = object;
    }

    /** Empty if it has none. */
    public String name() {
      return object.getName();
    }

    /** The name of its model's file. */
    public String model() {
      return object.getModel();
    }

    /** Where its nodes start in {@link SceneInfo#nodes}. */
    public int firstNode() {
      return object.getFirstNode();
    }

    /** How many nodes it has. */
    public int nodeCount() {
      return object.getNodeCount();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ObjectInfo that && object.equals(that.object);
    }

    @Override
    public int hashCode() {
      return object.hashCode();
    }

    @Override
    public String toString() {
      return name().isEmpty() ? model() : name() + " (" + model() + ")";
    }
  }
}
