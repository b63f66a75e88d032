package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.RowSink;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.lwjgl.stb.STBImage;

/**
 * Reads GIF, BMP, PSD and TGA files through stb_image. That takes a file that is cut short for a
 * whole one, and may then leave memory unwritten, so lengths are checked here first.
 */
final class StbDecoder implements Decoder {
  private static final int TGA_HEADER_BYTES = 18;

  /** A GIF of a few bytes can claim any canvas, and stb_image clears nine bytes for each texel. */
  private static final int MAX_GIF_TEXELS = 4096 * 4096;

  private final ImageType type;

  public StbDecoder(ImageType type) {
    this.type = type;
  }

  public static boolean looksLikeTga(ByteBuffer file) {
    if (file.limit() < TGA_HEADER_BYTES) {
      return false;
    }
    int kind = file.get(2) & ~8;
    int bits = file.get(16);
    return file.get(1) == 1
        ? kind == 1 && isTgaDepth(file.get(7)) && (bits == 8 || bits == 16)
        : file.get(1) == 0 && (kind == 2 || kind == 3) && isTgaDepth(bits);
  }

  private static boolean isTgaDepth(int bits) {
    return bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32;
  }

  @Override
  public Images.Header probe(ByteBuffer file) {
    return switch (type) {
      case GIF -> Images.Header.of(type, file.getChar(6), file.getChar(8), true);
      case BMP ->
          hasShortBmpHeader(file)
              ? Images.Header.of(type, file.getChar(18), file.getChar(20), false)
              : Images.Header.of(
                  type,
                  file.getInt(18),
                  Math.abs((long) file.getInt(22)),
                  file.getChar(28) == 16 || file.getChar(28) == 32);
      case PSD -> {
        ByteBuffer psd = file.duplicate().order(ByteOrder.BIG_ENDIAN);
        yield Images.Header.of(type, psd.getInt(18), psd.getInt(14), psd.getChar(12) > 3);
      }
      default -> {
        int bits = file.get(file.get(1) == 1 ? 7 : 16);
        boolean grey = (file.get(2) & 7) == 3;
        yield Images.Header.of(
            type, file.getChar(12), file.getChar(14), bits == 32 || (grey && bits == 16));
      }
    };
  }

  private static boolean hasShortBmpHeader(ByteBuffer file) {
    return file.getInt(14) == 12;
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    if (type == ImageType.GIF && header.texels() > MAX_GIF_TEXELS) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED, "texels of a GIF", header.texels(), "at most " + MAX_GIF_TEXELS);
    }
    long length =
        switch (type) {
          case BMP -> bmpLength(file, header);
          case PSD -> psdLength(file.duplicate().order(ByteOrder.BIG_ENDIAN), header);
          case TGA -> tgaLength(file, header);
          default -> gifLength(file);
        };
    if (length > file.limit()) {
      throw type.truncated();
    }
    if (type == ImageType.BMP && bmpBits(file) <= 8) {
      try (NativeBytes padded = withFullBmpPalette(file)) {
        load(padded.buffer(), header, target);
      }
    } else {
      load(file, header, target);
    }
  }

  private void load(ByteBuffer file, Images.Header header, DecodeTarget target) {
    int[] width = new int[1];
    int[] height = new int[1];
    ByteBuffer rgba = STBImage.stbi_load_from_memory(file, width, height, new int[1], 4);
    if (rgba == null) {
      throw type.corrupt(String.valueOf(STBImage.stbi_failure_reason()));
    }
    try {
      if (width[0] != header.width() || height[0] != header.height()) {
        throw type.corrupt("its picture does not have the size that it states");
      }
      RowSink rows = target.rows(width[0], height[0]);
      // Many TGA writers pad 24-bit colour to 32 with zeros.
      boolean padded = type == ImageType.TGA && isInvisible(rgba);
      Pixels.of(rgba, width[0], height[0])
          .sendTo(padded ? rows.after(width[0], pixel -> pixel | Pixels.OPAQUE) : rows);
    } finally {
      STBImage.stbi_image_free(rgba);
    }
  }

  private static boolean isInvisible(ByteBuffer rgba) {
    int at = 3;
    while (at < rgba.limit() && rgba.get(at) == 0) {
      at += 4;
    }
    return at >= rgba.limit();
  }

  private static int bmpBits(ByteBuffer file) {
    return file.getChar(hasShortBmpHeader(file) ? 24 : 28);
  }

  /** For an index past the end of a palette, stb_image would show what its stack holds. */
  private NativeBytes withFullBmpPalette(ByteBuffer file) {
    int start = hasShortBmpHeader(file) ? 38 + 3 * 256 : 14 + (file.get(14) & 255) + 4 * 256;
    int oldStart = file.getInt(10);
    ByteBuffer pixels = type.range(file, oldStart, (long) file.limit() - oldStart);
    byte[] head = new byte[start];
    file.get(0, head, 0, Math.min(start, Math.max(oldStart, 30)));
    NativeBytes padded = NativeBytes.withCapacity((long) start + pixels.limit());
    padded.extend(start).put(head).putInt(10, start);
    padded.append(pixels);
    return padded;
  }

  private long bmpLength(ByteBuffer file, Images.Header header) {
    if (!hasShortBmpHeader(file) && file.getInt(30) != 0 && file.getInt(30) != 3) {
      throw type.unsupported("compression");
    }
    long rowBits = (long) header.width() * bmpBits(file);
    return Integer.toUnsignedLong(file.getInt(10))
        + (rowBits + 31) / 32 * 4 * (header.height() - 1)
        + (rowBits + 7) / 8;
  }

  private long psdLength(ByteBuffer psd, Images.Header header) {
    if (psd.getChar(24) != 3) {
      throw type.unsupported("a colour mode other than RGB");
    }
    int at = 26;
    for (int section = 0; section < 3; section++) {
      at += 4 + type.range(psd, at + 4L, psd.getInt(at)).limit();
    }
    int channels = psd.getChar(12);
    if (psd.getChar(at) == 0) {
      return at + 2 + header.texels() * channels * (psd.getChar(22) / 8);
    }
    long length = at + 2L;
    for (long line = 0; line < (long) channels * header.height(); line++) {
      at += 2;
      length += 2 + psd.getChar(at);
    }
    return length;
  }

  private static long tgaLength(ByteBuffer file, Images.Header header) {
    int pixelBytes = (file.get(16) + 7) / 8;
    // stb_image takes the index of the first palette entry for a number of bytes to skip.
    int palette = file.get(1) * (file.getChar(3) + file.getChar(5) * ((file.get(7) + 7) / 8));
    int at = TGA_HEADER_BYTES + (file.get(0) & 255) + palette;
    if ((file.get(2) & 8) == 0) {
      return at + header.texels() * pixelBytes;
    }
    for (long left = header.texels(); left > 0; ) {
      int packet = file.get(at);
      int count = (packet & 127) + 1;
      at += 1 + (packet < 0 ? 1 : count) * pixelBytes;
      left -= count;
    }
    return Integer.toUnsignedLong(at);
  }

  /** Up to the end of the first picture. */
  private static long gifLength(ByteBuffer file) {
    int at = 13 + gifPaletteBytes(file.get(10));
    boolean picture = false;
    while (!picture) {
      picture = file.get(at) != '!';
      at += picture ? 11 + gifPaletteBytes(file.get(at + 9)) : 2;
      while (file.get(at) != 0) {
        at += 1 + (file.get(at) & 255);
      }
      at++;
    }
    return at;
  }

  private static int gifPaletteBytes(byte flags) {
    return flags < 0 ? 6 << (flags & 7) : 0;
  }
}
