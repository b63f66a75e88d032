package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.Pixels;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/**
 * Finds which rectangles of a picture have changed. Thread-safe. A picture is a direct buffer with
 * RGBA rows of {@code width} pixels, from its position to its limit.
 */
public final class Tiles {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private Tiles() {}

  /** Whether two pictures have the same bytes in a region. */
  public static boolean equal(ByteBuffer picture, ByteBuffer other, int width, Region region) {
    Pixels a = crop(picture, width, region);
    Pixels b = crop(other, width, region);
    ByteBuffer left = picture.slice();
    ByteBuffer right = other.slice();
    long origin = MemoryUtil.memAddress(picture);
    for (int y = 0; y < b.height(); y++) {
      int start = (int) (a.row(y) - origin);
      int end = start + 4 * a.width();
      if (left.limit(end).position(start).mismatch(right.limit(end).position(start)) >= 0) {
        return false;
      }
    }
    return true;
  }

  /** A 64-bit hash of a region, for callers that keep no earlier picture. Not cryptographic. */
  public static long hash(ByteBuffer picture, int width, Region region) {
    Pixels tile = crop(picture, width, region);
    long hash = mix(tile.width(), tile.height());
    for (int y = 0; y < tile.height(); y++) {
      long at = tile.row(y);
      long end = at + 4L * tile.width();
      // Two chains, so that one multiplies while the other waits.
      long second = y;
      for (; at + 16 <= end; at += 16) {
        hash = mix(hash, MemoryUtil.memGetLong(at));
        second = mix(second, MemoryUtil.memGetLong(at + 8));
      }
      for (; at < end; at += 4) {
        hash = mix(hash, MemoryUtil.memGetInt(at));
      }
      hash = mix(mix(hash, 0), second);
    }
    return hash;
  }

  static Pixels crop(ByteBuffer picture, int width, Region region) {
    return Pixels.of(picture, width, picture.remaining() / 4 / Math.max(1, width)).crop(region);
  }

  private static long mix(long hash, long value) {
    long product = (hash ^ value) * GOLDEN_RATIO;
    product = (product ^ product >>> 32) * GOLDEN_RATIO;
    return product ^ product >>> 29;
  }
}
