package dev.framewire.server.codec;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/**
 * A view of four-byte pixels in native memory that someone else owns. As an int, a pixel has red in
 * its low byte and alpha in its high one.
 *
 * @param stride bytes from one row to the next
 */
public record Pixels(long address, int width, int height, int stride) {
  public static final int OPAQUE = 0xff000000;

  /** The rows at a direct buffer's position. */
  public static Pixels of(ByteBuffer buffer, int width, int height) {
    if (!buffer.isDirect()
        || width < 1
        || height < 1
        || (long) width * height > buffer.remaining() / 4) {
      throw new IllegalArgumentException(
          width + "x" + height + " pixels need a direct buffer that holds them, not " + buffer);
    }
    return new Pixels(MemoryUtil.memAddress(buffer), width, height, width * 4);
  }

  public static int pack(int red, int green, int blue, int alpha) {
    return red | green << 8 | blue << 16 | alpha << 24;
  }

  /** From inks where 255 means none, as Adobe's JPEG files have them. */
  public static int fromInvertedCmyk(int inks) {
    int light = inks >>> 24;
    return pack(
        ((inks & 255) * light + 127) / 255,
        ((inks >> 8 & 255) * light + 127) / 255,
        ((inks >> 16 & 255) * light + 127) / 255,
        255);
  }

  /** Adds each byte, modulo 256. */
  public static int add(int a, int b) {
    return ((a & 0x7f7f7f7f) + (b & 0x7f7f7f7f)) ^ ((a ^ b) & 0x80808080);
  }

  /** Subtracts each byte, modulo 256. */
  public static int subtract(int a, int b) {
    return ((a | 0x80808080) - (b & 0x7f7f7f7f)) ^ ((a ^ ~b) & 0x80808080);
  }

  public Pixels crop(Region region) {
    if (region.x() < 0
        || region.y() < 0
        || region.width() < 1
        || region.height() < 1
        || region.width() > width - region.x()
        || region.height() > height - region.y()) {
      throw new IllegalArgumentException(region + " is not within " + width + "x" + height);
    }
    return new Pixels(row(region.y()) + 4L * region.x(), region.width(), region.height(), stride);
  }

  public long row(int y) {
    return address + (long) y * stride;
  }

  public ByteBuffer rowBytes(int y) {
    return MemoryUtil.memByteBuffer(row(y), width * 4);
  }

  public void read(int y, int[] row) {
    MemoryUtil.memIntBuffer(row(y), width).get(row, 0, width);
  }

  public void write(int y, int[] row) {
    MemoryUtil.memIntBuffer(row(y), width).put(row, 0, width);
  }

  /** Appends the rows, with no padding. */
  public void appendTo(NativeBytes out) {
    out.reserve(4L * width * height);
    for (int y = 0; y < height; y++) {
      out.append(row(y), 4L * width);
    }
  }

  public void sendTo(RowSink sink) {
    int[] row = new int[width];
    for (int y = 0; y < height; y++) {
      read(y, row);
      sink.accept(row);
    }
  }

  public boolean isOpaque() {
    int[] row = new int[width];
    int all = OPAQUE;
    for (int y = 0; y < height && all == OPAQUE; y++) {
      read(y, row);
      for (int pixel : row) {
        all &= pixel;
      }
    }
    return all == OPAQUE;
  }
}
