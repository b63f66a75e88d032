package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.ffi.Deflate;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/** Expands the strips and tiles of a TIFF file (TIFF 6.0, sections 9 and 13). */
final class TiffCompression {
  static final int JPEG = 7;
  private static final int NONE = 1;
  private static final int LZW = 5;
  private static final int DEFLATE = 8;
  private static final int OLD_DEFLATE = 32946;
  private static final int PACK_BITS = 32773;

  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int MAX_CODES = 4096;

  private TiffCompression() {}

  static boolean hasPredictor(int compression) {
    return compression == LZW || compression == DEFLATE || compression == OLD_DEFLATE;
  }

  /** Writes at least the first {@code needed} bytes of {@code out}. */
  static void expand(int compression, ByteBuffer in, ByteBuffer out, int needed) {
    switch (compression) {
      case NONE -> out.put(in.slice(0, needed));
      case PACK_BITS -> unpackBits(in, out.limit(needed));
      case LZW -> expandLzw(in, out.limit(needed));
      case DEFLATE, OLD_DEFLATE -> {
        long from = MemoryUtil.memAddress(in);
        if (Deflate.inflate(from, in.limit(), MemoryUtil.memAddress(out), out.limit()) < needed) {
          throw ImageType.TIFF.corrupt("its deflated data is not valid");
        }
      }
      default -> throw ImageType.TIFF.unsupported("compression " + compression);
    }
  }

  private static void unpackBits(ByteBuffer in, ByteBuffer out) {
    while (out.hasRemaining()) {
      int code = in.get();
      if (code != Byte.MIN_VALUE) {
        byte value = in.get();
        for (int i = 0; i <= Math.abs(code) && out.hasRemaining(); i++) {
          out.put(i == 0 || code < 0 ? value : in.get());
        }
      }
    }
  }

  /**
   * A new code stands for one string and the first byte of the next. Those are side by side in the
   * output, so the table holds only where each string starts there.
   */
  private static void expandLzw(ByteBuffer in, ByteBuffer out) {
    int[] starts = new int[Math.min(MAX_CODES - END, out.limit()) + 1];
    int strings = 0;
    int window = 0;
    int available = 0;
    while (out.hasRemaining()) {
      // Codes widen one step before they have to.
      int width = Math.min(12, 32 - Integer.numberOfLeadingZeros(END + 1 + strings));
      for (; available < width; available += 8) {
        window = window << 8 | (in.get() & 255);
      }
      available -= width;
      int code = window >> available & ((1 << width) - 1);
      if (code == CLEAR) {
        strings = 0;
        continue;
      }
      int string = code - END - 1;
      if (code == END || string >= strings) {
        throw ImageType.TIFF.corrupt("its LZW data is not valid");
      }
      if (strings < starts.length) {
        starts[strings++] = out.position();
      }
      if (code < CLEAR) {
        out.put((byte) code);
      } else {
        for (int at = starts[string]; at <= starts[string + 1] && out.hasRemaining(); at++) {
          out.put(out.get(at));
        }
      }
    }
  }
}
