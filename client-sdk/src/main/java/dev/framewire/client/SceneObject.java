package dev.framewire.client;

import com.google.protobuf.TextFormat;
import dev.framewire.internal.ViewOptions;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A model at a place in a scene. Objects that show the same model share its upload, its memory and
 * its draw calls. Immutable.
 */
public final class SceneObject {
  private final dev.framewire.v1.SceneObject proto;
  private final Model model;
  private final List<Asset> textures;

  private SceneObject(dev.framewire.v1.SceneObject proto, Model model, List<Asset> textures) {
    this.proto = proto;
    this.model = model;
    this.textures = textures;
  }

  /**
   * An object at the origin.
   *
   * @param name unlike that of the scene's other objects, or empty
   * @param model one model, with its up axis and asset root; not a scene file or a scene of objects
   */
  public static SceneObject of(String name, Scene model) {
    if (!(model.content() instanceof Model single)) {
      throw ViewOptions.invalid(
          "object", name, "a scene that is one model, with no objects or lights added");
    }
    return new SceneObject(
        dev.framewire.v1.SceneObject.newBuilder().setName(name).build(), single, List.of());
  }

  /** Sets the whole transform. */
  public SceneObject withTransform(Transform transform) {
    return with(proto.toBuilder().setTransform(transform.toProto()), textures);
  }

  /** Shows or hides the object. A hidden one keeps its index, and is not framed. */
  public SceneObject withVisible(boolean visible) {
    return with(proto.toBuilder().setVisible(visible), textures);
  }

  /** Chooses a material variant by name or index. */
  public SceneObject withVariant(String variant) {
    return with(proto.toBuilder().setVariant(variant), textures);
  }

  /** Chooses an animation by name or index. */
  public SceneObject withAnimation(String animation) {
    return with(proto.toBuilder().setAnimation(animation), textures);
  }

  /** Poses the object at a moment of its animation. The view's time is added to this. */
  public SceneObject withTime(double seconds) {
    return with(proto.toBuilder().setTime(seconds), textures);
  }

  /**
   * Overrides a material, in place of any earlier override with the same key.
   *
   * @param material a name or an index; or {@code *} for all, and for the parts that have none
   */
  public SceneObject withMaterial(String material, MaterialOverride override) {
    return with(
        proto.toBuilder().putMaterials(material, override.toProto()),
        Asset.concat(textures, override.assets()));
  }

  /** The object's name. */
  public String name() {
    return proto.getName();
  }

  /** Without the index of its model. */
  dev.framewire.v1.SceneObject toProto() {
    return proto;
  }

  Model model() {
    return model;
  }

  /** As {@link Model#describe}, with the object's name in the error of a bad model. */
  SceneInfo describeModel(Scene scene, Backoff backoff) {
    try {
      return model.describe(scene, backoff);
    } catch (FramewireException.InvalidInput e) {
      throw name().isEmpty()
          ? e
          : FramewireException.of(e.reason(), "object \"" + name() + "\": " + e.getMessage(), e);
    }
  }

  List<Asset> textures() {
    return Asset.usedBy(proto.getMaterialsMap(), textures);
  }

  private SceneObject with(dev.framewire.v1.SceneObject.Builder changed, List<Asset> newTextures) {
    return new SceneObject(changed.build(), model, newTextures);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SceneObject that
        && proto.equals(that.proto)
        && model.equals(that.model);
  }

  @Override
  public int hashCode() {
    return Objects.hash(proto, model);
  }

  @Override
  public String toString() {
    return "SceneObject{" + TextFormat.shortDebugString(proto) + "}";
  }
}
