package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.encode.FrameEncoder;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.engine.stream.command.StreamFrame;
import dev.framewire.server.engine.stream.command.TileFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lwjgl.system.MemoryUtil;

/**
 * The tiles of one frame. It owns their bytes, except for raw tiles that are slices of the picture.
 */
final class EncodedTiles implements AutoCloseable {

  private final ByteBuffer picture;
  private final int width;
  private final List<StreamFrame.Tile> tiles = new ArrayList<>();
  private final List<Runnable> releases = new ArrayList<>();
  private long bytes;
  private boolean complete;
  private boolean settled;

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
          case H264 -> throw new IllegalArgumentException("video is not encoded by tile");
        };
    tiles.add(new StreamFrame.Tile(region, format, encoded, ""));
    bytes += encoded.remaining();
  }

  void finish(boolean isComplete, boolean isSettled) {
    complete = isComplete;
    settled = isSettled;
  }

  /** False if the budget has left some tiles for a later frame. */
  boolean isComplete() {
    return complete;
  }

  /** True if these tiles give the client the final, lossless picture. */
  boolean isSettled() {
    return settled;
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

  /** Subtracts from each pixel the one before it, as PNG's Sub filter does. */
  private static void subtractLeft(ByteBuffer pixels) {
    int left = 0;
    for (int at = 0; at < pixels.limit(); at += 4) {
      int pixel = pixels.getInt(at);
      pixels.putInt(at, Pixels.subtract(pixel, left));
      left = pixel;
    }
  }
}
