package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Text;
import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.RowSink;
import dev.framewire.server.codec.texture.BlockFormat;
import dev.framewire.server.codec.texture.Mipmaps;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Reads the first surface of a DirectDraw file, from the mip level that is nearest to the target:
 * BC1 to BC5, BC7, or pixels of up to 32 bits that masks describe.
 */
final class DdsDecoder implements Decoder {
  private static final ImageType TYPE = ImageType.DDS;
  private static final int HEADER_BYTES = 128;
  private static final int DX10_HEADER_BYTES = 148;
  private static final int HAS_ALPHA = 1 | 2;
  private static final int HAS_FOURCC = 4;
  private static final int IS_LUMINANCE = 0x20000;

  /** Pixels of {@code bytes} bytes, or blocks where there is a block format. */
  private record Layout(@Nullable BlockFormat blocks, int bytes, int[] masks) {
    static Layout of(BlockFormat blocks) {
      return new Layout(blocks, blocks.bytes(), new int[0]);
    }

    static Layout masked(int bytes, int... masks) {
      return new Layout(null, bytes, masks);
    }

    long size(int width, int height) {
      return blocks == null
          ? (long) width * height * bytes
          : (width + 3L) / 4 * ((height + 3L) / 4) * bytes;
    }
  }

  @Override
  public Images.Header probe(ByteBuffer file) {
    Layout layout = layout(file);
    BlockFormat blocks = layout.blocks();
    boolean hasAlpha = blocks == null ? layout.masks()[3] != 0 : blocks.hasAlpha();
    return Images.Header.of(TYPE, file.getInt(16), file.getInt(12), hasAlpha);
  }

  private static Layout layout(ByteBuffer file) {
    int flags = file.getInt(80);
    if ((flags & HAS_FOURCC) == 0) {
      int bits = file.getInt(88);
      if (bits != 8 && bits != 16 && bits != 24 && bits != 32) {
        throw TYPE.unsupported(bits + " bits a pixel");
      }
      int red = file.getInt(92);
      int alpha = (flags & HAS_ALPHA) == 0 ? 0 : file.getInt(104);
      return (flags & IS_LUMINANCE) != 0
          ? Layout.masked(bits / 8, red, red, red, alpha)
          : Layout.masked(bits / 8, red, file.getInt(96), file.getInt(100), alpha);
    }
    String code = StandardCharsets.ISO_8859_1.decode(file.slice(84, 4)).toString();
    return switch (code) {
      case "DXT1" -> Layout.of(BlockFormat.BC1);
      case "DXT2", "DXT3" -> Layout.of(BlockFormat.BC2);
      case "DXT4", "DXT5" -> Layout.of(BlockFormat.BC3);
      case "ATI1", "BC4U" -> Layout.of(BlockFormat.BC4);
      case "ATI2", "BC5U" -> Layout.of(BlockFormat.BC5);
      case "DX10" -> dxgiLayout(file.getInt(HEADER_BYTES));
      default -> throw TYPE.unsupported("the format " + Text.quote(code));
    };
  }

  private static Layout dxgiLayout(int format) {
    return switch (format) {
      case 27, 28, 29 -> Layout.masked(4, 0xff, 0xff00, 0xff0000, 0xff000000);
      case 87, 90, 91 -> Layout.masked(4, 0xff0000, 0xff00, 0xff, 0xff000000);
      case 88, 92, 93 -> Layout.masked(4, 0xff0000, 0xff00, 0xff, 0);
      case 61 -> Layout.masked(1, 0xff, 0xff, 0xff, 0);
      case 70, 71, 72 -> Layout.of(BlockFormat.BC1);
      case 73, 74, 75 -> Layout.of(BlockFormat.BC2);
      case 76, 77, 78 -> Layout.of(BlockFormat.BC3);
      case 79, 80 -> Layout.of(BlockFormat.BC4);
      case 82, 83 -> Layout.of(BlockFormat.BC5);
      case 97, 98, 99 -> Layout.of(BlockFormat.BC7);
      default -> throw TYPE.unsupported("DXGI format " + format);
    };
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    Layout layout = layout(file);
    long start = ImageType.has(file, 84, "DX10") ? DX10_HEADER_BYTES : HEADER_BYTES;
    boolean hasLevels = (file.getInt(8) & 0x20000) != 0 && (file.getInt(112) & 0x200000) == 0;
    int levels = hasLevels ? file.getInt(28) : 1;
    int width = header.width();
    int height = header.height();
    for (int level = 1; level < levels && level <= target.shrink(); level++) {
      start += layout.size(width, height);
      width = Mipmaps.side(width, 1);
      height = Mipmaps.side(height, 1);
    }
    ByteBuffer data = TYPE.range(file, start, layout.size(width, height));
    RowSink rows = target.rows(width, height);
    BlockFormat blocks = layout.blocks();
    if (blocks == null) {
      readMasked(data, layout, width, rows);
    } else {
      blocks.decode(data, width, height, rows);
    }
  }

  private static void readMasked(ByteBuffer data, Layout layout, int width, RowSink rows) {
    int[] masks = layout.masks();
    int[] row = new int[width];
    while (data.hasRemaining()) {
      for (int x = 0; x < width; x++) {
        int bits = 0;
        for (int i = 0; i < layout.bytes(); i++) {
          bits |= (data.get() & 255) << (8 * i);
        }
        int alpha = masks[3] == 0 ? 255 : field(bits, masks[3]);
        row[x] =
            Pixels.pack(field(bits, masks[0]), field(bits, masks[1]), field(bits, masks[2]), alpha);
      }
      rows.accept(row);
    }
  }

  private static int field(int bits, int mask) {
    long full = Integer.toUnsignedLong(mask);
    return mask == 0 ? 0 : (int) (((bits & full) * 255 + full / 2) / full);
  }
}
