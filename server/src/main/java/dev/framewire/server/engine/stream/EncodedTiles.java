package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.encode.FrameEncoder;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lwjgl.system.MemoryUtil;

/** The tiles of one frame. It owns their bytes, but for those that are the picture's own. */
final class EncodedTiles implements AutoCloseable {
  private static final int HIGH_BITS = 0x80808080;

  private final ByteBuffer picture;
  private final int width;
  private final List<StreamFrame.Tile> tiles = new ArrayList<>();
  private final List<Runnable> releases = new ArrayList<>();
  private long bytes;

  EncodedTiles(ByteBuffer picture, int width) {
    this.picture = picture;
    this.width = width;
  }

  void add(Region region, TileFormat format, int quality) {
    ByteBuffer encoded =
        switch (format) {
          case JPEG ->
              own(FrameEncoder.encodeRegion(picture, width, region, OutputFormat.JPEG, quality));
          case WEBP ->
              own(FrameEncoder.encodeRegion(picture, width, region, OutputFormat.WEBP, quality));
          case DEFLATE -> own(deflate(region));
          case RAW -> raw(region);
        };
    tiles.add(new StreamFrame.Tile(region, format, encoded));
    bytes += encoded.remaining();
  }

  List<StreamFrame.Tile> tiles() {
    return tiles;
  }

  long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
  }

  private ByteBuffer own(NativeBytes encoded) {
    releases.add(encoded::close);
    return encoded.buffer();
  }

  private ByteBuffer raw(Region region) {
    if (region.width() == width) {
      return picture.slice(4 * width * region.y(), 4 * width * region.height());
    }
    ByteBuffer copy = crop(region);
    releases.add(() -> MemoryUtil.memFree(copy));
    return copy.duplicate();
  }

  private NativeBytes deflate(Region region) {
    ByteBuffer copy = crop(region);
    try {
      subtractLeft(copy);
      return FrameEncoder.encodeRegion(
          copy, region.width(), Region.of(region.width(), region.height()), OutputFormat.RAW, 0);
    } finally {
      MemoryUtil.memFree(copy);
    }
  }

  private ByteBuffer crop(Region region) {
    int rowBytes = 4 * region.width();
    ByteBuffer copy = MemoryUtil.memAlloc(rowBytes * region.height());
    for (int y = 0; y < region.height(); y++) {
      copy.put(y * rowBytes, picture, 4 * ((region.y() + y) * width + region.x()), rowBytes);
    }
    return copy;
  }

  /** Takes from each pixel the one before it, four bytes at once with no borrow between them. */
  private static void subtractLeft(ByteBuffer pixels) {
    int left = 0;
    for (int at = 0; at < pixels.limit(); at += 4) {
      int pixel = pixels.getInt(at);
      pixels.putInt(
          at, ((pixel | HIGH_BITS) - (left & ~HIGH_BITS)) ^ ((pixel ^ ~left) & HIGH_BITS));
      left = pixel;
    }
  }
}
