package dev.framewire.client;

import com.google.protobuf.TextFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves, hides or restyles one object: for one {@linkplain View#withObjects view}, or from now on
 * in a {@linkplain RenderStream#changeObject stream}. What is not set stays as it is. Immutable.
 */
public final class ObjectChange {
  private final dev.framewire.v1.ObjectChange proto;
  private final List<Asset> textures;

  private ObjectChange(dev.framewire.v1.ObjectChange proto, List<Asset> textures) {
    this.proto = proto;
    this.textures = textures;
  }

  /** Starts a change to the object with this name or index. A plain model is object {@code 0}. */
  public static ObjectChange of(String object) {
    return with(dev.framewire.v1.ObjectChange.newBuilder().setName(object), List.of());
  }

  /** Sets the whole transform. */
  public ObjectChange withTransform(Transform transform) {
    return with(proto.toBuilder().setTransform(transform.toProto()), textures);
  }

  /** Shows or hides the object. A hidden one keeps its index, and is not framed. */
  public ObjectChange withVisible(boolean visible) {
    return with(proto.toBuilder().setVisible(visible), textures);
  }

  /** Chooses a material variant by name or index. */
  public ObjectChange withVariant(String variant) {
    return with(proto.toBuilder().setVariant(variant), textures);
  }

  /** Chooses an animation by name or index. */
  public ObjectChange withAnimation(String animation) {
    return with(proto.toBuilder().setAnimation(animation), textures);
  }

  /** Poses the object at a moment of its animation. The view's time is added to this. */
  public ObjectChange withTime(double seconds) {
    return with(proto.toBuilder().setTime(seconds), textures);
  }

  /**
   * Overrides a material, in place of any earlier override with the same key.
   *
   * @param material a name or an index; or {@code *} for all, and for the parts that have none
   */
  public ObjectChange withMaterial(String material, MaterialOverride override) {
    return with(
        proto.toBuilder().putMaterials(material, override.toProto()),
        Asset.concat(textures, override.assets()));
  }

  dev.framewire.v1.ObjectChange toProto() {
    return proto;
  }

  List<Asset> textures() {
    return Asset.usedBy(proto.getMaterialsMap(), textures);
  }

  private static ObjectChange with(
      dev.framewire.v1.ObjectChange.Builder changed, List<Asset> textures) {
    return new ObjectChange(changed.build(), textures);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ObjectChange that && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "ObjectChange{" + TextFormat.shortDebugString(proto) + "}";
  }
}
