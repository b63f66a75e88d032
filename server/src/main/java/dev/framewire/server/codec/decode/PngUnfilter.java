package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import org.lwjgl.system.MemoryUtil;

/**
 * Undoes the filters of 8-bit PNG scanlines (PNG specification, section 9), a pixel at a time.
 *
 * <p>A pixel is loaded as an int, so one of under four bytes brings the next one's along. Bytes
 * never mix, and those are overwritten at the end.
 */
final class PngUnfilter {
  /** How many bytes past a scanline are loaded. */
  static final int OVERREAD = 3;

  private static final long ONES = 0x0001000100010001L;
  private static final long BYTES = 255 * ONES;

  /** Added to each lane of a difference, so that none borrows and this bit gives the sign. */
  private static final long BIAS = ONES << 12;

  private final int channels;
  private final int opaque;

  /** The row above, which each filter replaces as it goes. */
  private final int[] row;

  private final int[] expanded;

  PngUnfilter(int width, int channels) {
    this.channels = channels;
    opaque = channels == 4 ? 0 : Pixels.OPAQUE;
    row = new int[width];
    expanded = new int[channels < 3 ? width : 0];
  }

  /** The pixels of the scanline at an address. They are valid until the next call. */
  int[] next(long line) {
    switch (MemoryUtil.memGetByte(line)) {
      case 0 -> none(row, line + 1, channels, opaque);
      case 1 -> sub(row, line + 1, channels, opaque);
      case 2 -> up(row, line + 1, channels, opaque);
      case 3 -> average(row, line + 1, channels, opaque);
      case 4 -> paeth(row, line + 1, channels, opaque);
      default -> throw ImageType.PNG.corrupt("a row has an unknown filter");
    }
    return channels < 3 ? expandGrey() : row;
  }

  private int[] expandGrey() {
    int alpha = channels == 1 ? Pixels.OPAQUE : 0;
    for (int x = 0; x < row.length; x++) {
      expanded[x] = (row[x] & 255) * 0x010101 | (row[x] << 16 & Pixels.OPAQUE) | alpha;
    }
    return expanded;
  }

  private static void none(int[] row, long at, int step, int opaque) {
    for (int x = 0; x < row.length; x++, at += step) {
      row[x] = MemoryUtil.memGetInt(at) | opaque;
    }
  }

  private static void sub(int[] row, long at, int step, int opaque) {
    int left = 0;
    for (int x = 0; x < row.length; x++, at += step) {
      left = Pixels.add(left, MemoryUtil.memGetInt(at));
      row[x] = left | opaque;
    }
  }

  private static void up(int[] row, long at, int step, int opaque) {
    for (int x = 0; x < row.length; x++, at += step) {
      row[x] = Pixels.add(row[x], MemoryUtil.memGetInt(at)) | opaque;
    }
  }

  /** Each pixel waits for the one before it, so that one enters the sum last. */
  private static void average(int[] row, long at, int step, int opaque) {
    long left = 0;
    for (int x = 0; x < row.length; x++, at += step) {
      left = ((spread(row[x]) + 2 * spread(MemoryUtil.memGetInt(at)) + left) >> 1) & BYTES;
      row[x] = gather(left) | opaque;
    }
  }

  private static void paeth(int[] row, long at, int step, int opaque) {
    long left = 0;
    long corner = 0;
    for (int x = 0; x < row.length; x++, at += step) {
      long above = spread(row[x]);
      long prediction = above == corner ? left : predict(left, above, corner);
      left = (prediction + spread(MemoryUtil.memGetInt(at))) & BYTES;
      row[x] = gather(left) | opaque;
      corner = above;
    }
  }

  /**
   * Paeth's predictor in four lanes, with no branch: in a texture, its choice is close to random.
   *
   * <p>Where b (above) is at least c (corner), the three distances come down to this: a (left) wins
   * if a >= b or a <= 3c - 2b; otherwise b wins if 2a >= 3c - b. Other lanes are mirrored first.
   */
  static long predict(long left, long above, long corner) {
    long mirror = notNegative(BIAS + corner - above) & BYTES;
    long a = left ^ mirror;
    long b = above ^ mirror;
    long pivot = 3 * (corner ^ mirror) + BIAS - b;
    long leftWins = notNegative((BIAS - b + a) | (pivot - b - a));
    long aboveWins = notNegative(2 * BIAS - pivot + 2 * a);
    long other = corner ^ ((corner ^ above) & aboveWins);
    return other ^ ((other ^ left) & leftWins);
  }

  /** Low bits that are all ones in each lane whose biased number is not negative. */
  private static long notNegative(long lanes) {
    long bits = lanes & BIAS;
    return bits - (bits >>> 12);
  }

  /** Gives each byte a lane of 16 bits. */
  private static long spread(int pixel) {
    long bits = Integer.toUnsignedLong(pixel);
    return (bits | bits << 24) & BYTES;
  }

  private static int gather(long lanes) {
    return (int) (lanes | lanes >>> 24);
  }
}
