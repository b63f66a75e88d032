package dev.framewire.client;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One moving picture of a stream with {@link TileFormat#H264}: an access unit in Annex B form,
 * 8-bit 4:2:0, with the BT.709 matrix, limited range and the sRGB transfer function. Give every
 * packet to one decoder, in order, and crop its picture to the frame's size. Immutable.
 */
public final class VideoPacket {
  private final dev.framewire.v1.Tile tile;
  private final byte[] bytes;

  VideoPacket(dev.framewire.v1.Tile tile, byte[] bytes) {
    this.tile = tile;
    this.bytes = bytes;
  }

  /** The encoded bytes, as a read-only buffer. */
  public ByteBuffer bytes() {
    return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
  }

  /**
   * True for an IDR picture with its SPS and PPS, where decoding can start and the size may change.
   */
  public boolean keyFrame() {
    return tile.getKeyFrame();
  }

  /** For a key frame, the codec string of RFC 6381, such as {@code avc1.64001f}. Else empty. */
  public String codec() {
    return tile.getCodec();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VideoPacket that
        && tile.equals(that.tile)
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return (keyFrame() ? "key frame" : "packet") + " of " + bytes.length + " bytes";
  }
}
