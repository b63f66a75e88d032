package dev.framewire.server.codec.texture;

import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.RowSink;
import java.nio.ByteBuffer;

/** Decodes blocks of 4x4 texels (Khronos Data Format specification: S3TC, RGTC and BPTC). */
public enum BlockFormat {
  BC1,
  BC2,
  BC3,
  /** One channel, which is shown as grey. */
  BC4,
  /** Two channels. They are all but always a normal's x and y, so z is put into blue. */
  BC5,
  BC7;

  public int bytes() {
    return this == BC1 || this == BC4 ? 8 : 16;
  }

  public boolean hasAlpha() {
    return this != BC4 && this != BC5;
  }

  /** Reads a whole image from a little-endian buffer. */
  public void decode(ByteBuffer data, int width, int height, RowSink sink) {
    int[][] rows = new int[4][width];
    int[] texels = new int[16];
    Bc7Block bc7 = new Bc7Block();
    for (int y = 0; y < height; y += 4) {
      for (int x = 0; x < width; x += 4) {
        long low = data.getLong();
        long high = bytes() == 8 ? 0 : data.getLong();
        if (this == BC7) {
          bc7.decode(low, high, texels);
        } else {
          for (int i = 0; i < 16; i++) {
            texels[i] = texel(low, high, i);
          }
        }
        for (int line = 0; line < 4; line++) {
          System.arraycopy(texels, 4 * line, rows[line], x, Math.min(4, width - x));
        }
      }
      for (int line = 0; line < Math.min(4, height - y); line++) {
        sink.accept(rows[line]);
      }
    }
  }

  private int texel(long low, long high, int i) {
    return switch (this) {
      case BC1 -> color(low, i, true);
      case BC2 -> withAlpha(color(high, i, false), ((int) (low >> (4 * i)) & 15) * 17);
      case BC3 -> withAlpha(color(high, i, false), channel(low, i));
      case BC4 -> channel(low, i) * 0x010101 | Pixels.OPAQUE;
      default -> normal(channel(low, i), channel(high, i));
    };
  }

  private static int withAlpha(int color, int alpha) {
    return (color & 0xffffff) | alpha << 24;
  }

  private static int normal(int red, int green) {
    double x = red / 127.5 - 1;
    double y = green / 127.5 - 1;
    double z = Math.sqrt(Math.max(0, 1 - x * x - y * y));
    return Pixels.pack(red, green, (int) Math.round((z + 1) * 127.5), 255);
  }

  private static int color(long block, int i, boolean mayBeTransparent) {
    int first = (int) block & 0xffff;
    int second = (int) block >>> 16;
    int index = (int) (block >> (32 + 2 * i)) & 3;
    int steps = mayBeTransparent && first <= second ? 2 : 3;
    if (index > steps) {
      return 0;
    }
    return Pixels.pack(
        blend(Bc7Block.widen(first >> 11, 5), Bc7Block.widen(second >> 11, 5), index, steps),
        blend(
            Bc7Block.widen(first >> 5 & 63, 6), Bc7Block.widen(second >> 5 & 63, 6), index, steps),
        blend(Bc7Block.widen(first & 31, 5), Bc7Block.widen(second & 31, 5), index, steps),
        255);
  }

  private static int channel(long block, int i) {
    int first = (int) block & 255;
    int second = (int) block >> 8 & 255;
    int index = (int) (block >> (16 + 3 * i)) & 7;
    int steps = first > second ? 7 : 5;
    return index > steps ? (index - 6) * 255 : blend(first, second, index, steps);
  }

  /** Indices 0 and 1 are the two ends, and the others lie evenly between them. */
  private static int blend(int first, int second, int index, int steps) {
    int step = index < 2 ? index * steps : index - 1;
    return (first * (steps - step) + second * step) / steps;
  }
}
