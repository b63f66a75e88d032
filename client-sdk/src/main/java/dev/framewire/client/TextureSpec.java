package dev.framewire.client;

import com.google.protobuf.TextFormat;
import dev.framewire.v1.CreateTexture;
import dev.framewire.v1.TextureKind;
import org.jspecify.annotations.Nullable;

/** The shape and format of a new texture. Immutable. */
public final class TextureSpec {
  private final CreateTexture proto;

  private TextureSpec(CreateTexture proto) {
    this.proto = proto;
  }

  /** A 2D texture. */
  public static TextureSpec of(TextureFormat format, int width, int height) {
    return spec(TextureKind.TEXTURE_KIND_2D, format, width, height, 0);
  }

  /** Layers of 2D images. */
  public static TextureSpec array(TextureFormat format, int width, int height, int layers) {
    return spec(TextureKind.TEXTURE_KIND_ARRAY, format, width, height, layers);
  }

  /** A 3D texture, which cannot be compressed. */
  public static TextureSpec volume(TextureFormat format, int width, int height, int depth) {
    return spec(TextureKind.TEXTURE_KIND_3D, format, width, height, depth);
  }

  /** Six square faces: +X, -X, +Y, -Y, +Z, -Z. */
  public static TextureSpec cube(TextureFormat format, int side) {
    return spec(TextureKind.TEXTURE_KIND_CUBE, format, side, side, 0);
  }

  /** Sets the number of mipmap levels. The default is 1. */
  public TextureSpec withLevels(int levels) {
    return new TextureSpec(proto.toBuilder().setLevels(levels).build());
  }

  CreateTexture toProto() {
    return proto;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TextureSpec that && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "TextureSpec{" + TextFormat.shortDebugString(proto) + "}";
  }

  private static TextureSpec spec(
      TextureKind kind, TextureFormat format, int width, int height, int depth) {
    return new TextureSpec(
        CreateTexture.newBuilder()
            .setKind(kind)
            .setFormat(dev.framewire.v1.TextureFormat.valueOf("TEXTURE_FORMAT_" + format))
            .setWidth(width)
            .setHeight(height)
            .setDepth(depth)
            .build());
  }
}
