package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.ImageType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The tags of a TIFF file's first picture (TIFF 6.0, section 2). */
final class TiffTags {
  static final int WIDTH = 256;
  static final int HEIGHT = 257;
  static final int BITS_PER_SAMPLE = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC = 262;
  static final int STRIP_OFFSETS = 273;
  static final int SAMPLES_PER_PIXEL = 277;
  static final int ROWS_PER_STRIP = 278;
  static final int STRIP_BYTE_COUNTS = 279;
  static final int PLANAR_CONFIGURATION = 284;
  static final int PREDICTOR = 317;
  static final int COLOR_MAP = 320;
  static final int TILE_WIDTH = 322;
  static final int TILE_HEIGHT = 323;
  static final int TILE_OFFSETS = 324;
  static final int TILE_BYTE_COUNTS = 325;
  static final int EXTRA_SAMPLES = 338;
  static final int SAMPLE_FORMAT = 339;
  static final int JPEG_TABLES = 347;

  private static final int ENTRY_BYTES = 12;

  private final ByteBuffer file;

  /** Where the entry of each tag lies, or 0. No higher tag is used. */
  private final int[] entries = new int[JPEG_TABLES + 1];

  TiffTags(ByteBuffer tiff) {
    file =
        tiff.duplicate().order(tiff.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int directory = file.getInt(4);
    for (int i = 0; i < file.getChar(directory); i++) {
      int entry = directory + 2 + i * ENTRY_BYTES;
      if (file.getChar(entry) < entries.length) {
        entries[file.getChar(entry)] = entry;
      }
    }
  }

  ByteOrder order() {
    return file.order();
  }

  boolean has(int tag) {
    return entries[tag] != 0;
  }

  int get(int tag, int fallback) {
    return has(tag) ? at(tag, 0) : fallback;
  }

  /** One of the values of a tag that the file must have. */
  int at(int tag, int index) {
    ByteBuffer values = values(tag).order(order());
    return switch (valueBytes(tag)) {
      case 4 -> values.getInt(4 * index);
      case 2 -> values.getChar(2 * index);
      default -> values.get(index) & 255;
    };
  }

  ByteBuffer values(int tag) {
    if (!has(tag)) {
      throw ImageType.TIFF.corrupt("it lacks tag " + tag);
    }
    int entry = entries[tag];
    long length = Integer.toUnsignedLong(file.getInt(entry + 4)) * valueBytes(tag);
    return ImageType.TIFF.range(file, length <= 4 ? entry + 8 : file.getInt(entry + 8), length);
  }

  /** The stored bytes of a strip or tile. */
  ByteBuffer chunk(int index) {
    boolean tiled = has(TILE_OFFSETS);
    return ImageType.TIFF.range(
        file,
        at(tiled ? TILE_OFFSETS : STRIP_OFFSETS, index),
        at(tiled ? TILE_BYTE_COUNTS : STRIP_BYTE_COUNTS, index));
  }

  private int valueBytes(int tag) {
    return switch (file.getChar(entries[tag] + 2)) {
      case 3, 8 -> 2;
      case 4, 9 -> 4;
      default -> 1;
    };
  }
}
