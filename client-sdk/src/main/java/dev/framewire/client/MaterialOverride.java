package dev.framewire.client;

import com.google.protobuf.TextFormat;
import dev.framewire.internal.Colors;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a material. Each value that is set replaces the material's own factor, and the texture
 * that goes with it. Immutable.
 */
public final class MaterialOverride {
  /** Changes nothing. Start from this, or use it to restore a material. */
  public static final MaterialOverride NONE =
      new MaterialOverride(dev.framewire.v1.MaterialOverride.newBuilder(), List.of());

  private final dev.framewire.v1.MaterialOverride proto;
  private final List<Asset> assets;

  private MaterialOverride(dev.framewire.v1.MaterialOverride.Builder proto, List<Asset> assets) {
    this.proto = proto.build();
    this.assets = assets;
  }

  /** Sets only the base colour, as sRGB {@code 0xRRGGBB}. */
  public static MaterialOverride color(int rgb) {
    return NONE.withColor(rgb);
  }

  /** Sets the base colour, as sRGB {@code 0xRRGGBB}. It tints a texture that is set here. */
  public MaterialOverride withColor(int rgb) {
    return with(proto.toBuilder().clearColor().addAllColor(Colors.linear(rgb)));
  }

  /** Sets the base colour in linear light, each part from 0 to 1. */
  public MaterialOverride withColor(double red, double green, double blue) {
    return with(proto.toBuilder().clearColor().addAllColor(List.of(red, green, blue)));
  }

  /** From 0 to 1. */
  public MaterialOverride withMetallic(double metallic) {
    return with(proto.toBuilder().setMetallic(metallic));
  }

  /** From 0 to 1. */
  public MaterialOverride withRoughness(double roughness) {
    return with(proto.toBuilder().setRoughness(roughness));
  }

  /** From 0 to 1. Below 1, the material is blended. */
  public MaterialOverride withOpacity(double opacity) {
    return with(proto.toBuilder().setOpacity(opacity));
  }

  /** Sets the emitted colour in linear light, each part 0 or more. */
  public MaterialOverride withEmissive(double red, double green, double blue) {
    return with(proto.toBuilder().clearEmissive().addAllEmissive(List.of(red, green, blue)));
  }

  /**
   * Takes the base colour from an image file. The mesh needs texture coordinates.
   *
   * @throws FramewireException if the file cannot be read
   */
  public MaterialOverride withTexture(Path image) {
    return withTexture(Asset.of(image));
  }

  /** As {@link #withTexture(Path)}, for a file's bytes, which are copied. */
  public MaterialOverride withTexture(byte[] image) {
    return withTexture(Asset.of(image.clone()));
  }

  private MaterialOverride withTexture(Asset image) {
    return new MaterialOverride(proto.toBuilder().setTexture(image.digest()), List.of(image));
  }

  dev.framewire.v1.MaterialOverride toProto() {
    return proto;
  }

  List<Asset> assets() {
    return assets;
  }

  private MaterialOverride with(dev.framewire.v1.MaterialOverride.Builder changed) {
    return new MaterialOverride(changed, assets);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MaterialOverride that && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "MaterialOverride{" + TextFormat.shortDebugString(proto) + "}";
  }
}
