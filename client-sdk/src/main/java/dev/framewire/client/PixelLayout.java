package dev.framewire.client;

import com.google.protobuf.TextFormat;
import org.jspecify.annotations.Nullable;

/**
 * Where the pixels of a transfer lie in memory: OpenGL's pixel store, for writes and reads alike.
 * Immutable. Compressed blocks take only {@link #TIGHT}.
 */
public final class PixelLayout {
  /** No gap before, between or after the rows. */
  public static final PixelLayout TIGHT =
      new PixelLayout(dev.framewire.v1.PixelLayout.getDefaultInstance());

  private final dev.framewire.v1.PixelLayout proto;

  private PixelLayout(dev.framewire.v1.PixelLayout proto) {
    this.proto = proto;
  }

  /** Pads each row but the last to a multiple of 1, 2, 4 or 8 bytes. */
  public PixelLayout withAlignment(int bytes) {
    return new PixelLayout(proto.toBuilder().setAlignment(bytes).build());
  }

  /** Sets the pixels from one row to the next, or with 0 takes the width. */
  public PixelLayout withRowLength(int pixels) {
    return new PixelLayout(proto.toBuilder().setRowLength(pixels).build());
  }

  /** Sets the rows from one image to the next, or with 0 takes the height. */
  public PixelLayout withImageHeight(int rows) {
    return new PixelLayout(proto.toBuilder().setImageHeight(rows).build());
  }

  /** Sets what lies before the first pixel. */
  public PixelLayout withSkip(int pixels, int rows, int images) {
    return new PixelLayout(
        proto.toBuilder().setSkipPixels(pixels).setSkipRows(rows).setSkipImages(images).build());
  }

  dev.framewire.v1.PixelLayout toProto() {
    return proto;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PixelLayout that && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "PixelLayout{" + TextFormat.shortDebugString(proto) + "}";
  }
}
