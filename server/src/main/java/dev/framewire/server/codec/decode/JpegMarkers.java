package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.ImageType;
import java.nio.ByteBuffer;
import java.util.function.IntPredicate;

/** Finds the segments before a JPEG file's first scan (ITU-T T.81, annex B). */
public final class JpegMarkers {
  private static final int START_OF_SCAN = 0xda;

  private JpegMarkers() {}

  /** The offset of the frame header, which holds the size. */
  public static int frame(ByteBuffer file) {
    int at = find(file, code -> code >> 4 == 0xc && code != 0xc4 && code != 0xc8 && code != 0xcc);
    if (at < 0) {
      throw ImageType.JPEG.corrupt("it has no frame header");
    }
    return at;
  }

  /** The offset of the first scan's header. */
  public static int scan(ByteBuffer file) {
    return find(file, code -> code == START_OF_SCAN);
  }

  /** The offset of the first segment with a wanted code, or -1. It skips what libjpeg skips. */
  static int find(ByteBuffer file, IntPredicate wanted) {
    int at = 2;
    while (true) {
      int code = file.get(at + 1) & 255;
      boolean hasSegment = code > 1 && code != 0xff && (code < 0xd0 || code > 0xd9);
      if (file.get(at) != (byte) 0xff || !hasSegment) {
        at++;
      } else if (wanted.test(code)) {
        return at;
      } else if (code == START_OF_SCAN) {
        return -1;
      } else {
        at += 2 + Math.max(2, number(file, at + 2));
      }
    }
  }

  /** A big-endian 16-bit number. */
  public static int number(ByteBuffer file, int at) {
    return (file.get(at) & 255) << 8 | (file.get(at + 1) & 255);
  }
}
