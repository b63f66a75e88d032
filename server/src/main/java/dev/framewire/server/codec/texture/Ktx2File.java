package dev.framewire.server.codec.texture;

import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;

/**
 * The container of a 2D Basis Universal texture (KTX 2.0 specification).
 *
 * <p>libktx transcodes every level of what it is given, and trusts the lengths in it. So it never
 * sees a client's file, but an {@link #excerpt} built from checked values.
 */
public final class Ktx2File {
  private static final ImageType TYPE = ImageType.KTX2;
  private static final int IDENTIFIER_BYTES = 12;
  private static final int LEVEL_INDEX = 80;
  private static final int LEVEL_BYTES = 24;
  private static final int BLOCK_BYTES = 16;
  private static final int GLOBAL_HEADER_BYTES = 20;
  private static final int IMAGE_DESCRIPTION_BYTES = 20;
  private static final int MODEL_ETC1S = 163;
  private static final int MODEL_UASTC = 166;
  private static final int SCHEME_NONE = 0;
  private static final int SCHEME_BASIS_LZ = 1;
  private static final int SCHEME_ZLIB = 3;

  private final ByteBuffer file;
  private final int width;
  private final int height;
  private final boolean hasAlpha;
  private final int levels;
  private final int scheme;
  private final boolean etc1s;

  public Ktx2File(ByteBuffer file) {
    this.file = file;
    ByteBuffer format = TYPE.range(file, file.getInt(48), file.getInt(52));
    int model = format.get(12) & 255;
    if (file.getInt(12) != 0 || (model != MODEL_ETC1S && model != MODEL_UASTC)) {
      throw TYPE.unsupported("data other than ETC1S or UASTC");
    }
    if (file.getInt(28) != 0 || (file.getInt(32) & ~1) != 0 || file.getInt(36) != 1) {
      throw TYPE.unsupported("depth, layers or cube faces");
    }
    etc1s = model == MODEL_ETC1S;
    scheme = file.getInt(44);
    if (etc1s != (scheme == SCHEME_BASIS_LZ) || scheme < 0 || scheme > SCHEME_ZLIB) {
      throw TYPE.unsupported("supercompression scheme " + scheme);
    }
    // ETC1S has a second sample for alpha. In UASTC, channel 3 is RGBA and 5 is RRRG.
    int channel = format.get(31) & 15;
    hasAlpha = etc1s ? format.getChar(10) > 40 : channel == 3 || channel == 5;
    width = file.getInt(20);
    height = file.getInt(24);
    TYPE.checkSides(width, height);
    levels = file.getInt(40) == 0 ? 1 : file.getInt(40);
    if (levels < 0 || levels > 32 - Integer.numberOfLeadingZeros(width | height)) {
      throw TYPE.corrupt("it has more mip levels than its size allows");
    }
  }

  public static boolean matches(ByteBuffer file) {
    return ImageType.has(file, 0, "\253KTX 20\273\r\n\032\n");
  }

  public boolean hasAlpha() {
    return hasAlpha;
  }

  public int levels() {
    return levels;
  }

  public int width(int level) {
    return Mipmaps.side(width, level);
  }

  public int height(int level) {
    return Mipmaps.side(height, level);
  }

  long blockBytes(int level) {
    return (width(level) + 3L) / 4 * ((height(level) + 3L) / 4) * BLOCK_BYTES;
  }

  /** A KTX2 file with only some of the levels. */
  NativeBytes excerpt(int first, int count) {
    return NativeBytes.withCapacity(0).filledBy(out -> writeExcerpt(first, count, out));
  }

  private void writeExcerpt(int first, int count, NativeBytes out) {
    int formatStart = LEVEL_INDEX + count * LEVEL_BYTES;
    ByteBuffer head = out.extend(formatStart).put(file.slice(0, IDENTIFIER_BYTES));
    head.putInt(0).putInt(1).putInt(width(first)).putInt(height(first)).putInt(0).putInt(0);
    head.putInt(1).putInt(count).putInt(scheme).put(new byte[head.remaining()]);
    writeFormat(out);
    out.buffer().putInt(48, formatStart).putInt(52, out.size() - formatStart);
    if (etc1s) {
      int start = align(out, 8);
      writeGlobalData(first, count, out);
      out.buffer().putLong(64, start).putLong(72, out.size() - start);
    }
    for (int i = count - 1; i >= 0; i--) {
      ByteBuffer data = levelData(first + i);
      int start = align(out, scheme == SCHEME_NONE ? BLOCK_BYTES : 1);
      out.append(data);
      out.buffer()
          .position(LEVEL_INDEX + i * LEVEL_BYTES)
          .putLong(start)
          .putLong(data.limit())
          .putLong(etc1s ? 0 : blockBytes(first + i));
    }
  }

  private ByteBuffer levelData(int level) {
    int entry = LEVEL_INDEX + level * LEVEL_BYTES;
    ByteBuffer data = TYPE.range(file, file.getLong(entry), file.getLong(entry + 8));
    long length = scheme == SCHEME_NONE ? data.limit() : file.getLong(entry + 16);
    if (data.limit() == 0 || (!etc1s && length != blockBytes(level))) {
      throw TYPE.corrupt("mip level " + level + " has the wrong length");
    }
    return data;
  }

  /** A basic descriptor block (Khronos Data Format specification, section 5). */
  private void writeFormat(NativeBytes out) {
    int samples = etc1s && hasAlpha ? 2 : 1;
    int size = 28 + 16 * samples;
    int bt709Linear = 0x010100;
    ByteBuffer format = out.extend(size).putInt(size).putInt(0).putInt(2 | (size - 4) << 16);
    format.putInt((etc1s ? MODEL_ETC1S : MODEL_UASTC) | bt709Linear).putInt(0x0303);
    format.putLong(etc1s ? (samples == 2 ? 0x0808 : 8) : BLOCK_BYTES);
    for (int sample = 0; sample < samples; sample++) {
      int channel = etc1s ? 15 * sample : hasAlpha ? 3 : 0;
      format.putShort((short) (64 * sample)).put((byte) (etc1s ? 63 : 127)).put((byte) channel);
      format.putLong(0).putInt(-1);
    }
  }

  /** ETC1S's codebooks, after a description of where each level's colour and alpha lie. */
  private void writeGlobalData(int first, int count, NativeBytes out) {
    ByteBuffer global = TYPE.range(file, file.getLong(64), file.getLong(72));
    long codebookBytes = 0;
    for (int at = 4; at < GLOBAL_HEADER_BYTES; at += 4) {
      codebookBytes += Integer.toUnsignedLong(global.getInt(at));
    }
    out.append(global.slice(0, GLOBAL_HEADER_BYTES));
    for (int level = first; level < first + count; level++) {
      int at = GLOBAL_HEADER_BYTES + level * IMAGE_DESCRIPTION_BYTES;
      ByteBuffer description = out.extend(IMAGE_DESCRIPTION_BYTES).putInt(0);
      for (int slice = at + 4; slice < at + IMAGE_DESCRIPTION_BYTES; slice += 8) {
        int offset = global.getInt(slice);
        description.putInt(offset);
        description.putInt(TYPE.range(levelData(level), offset, global.getInt(slice + 4)).limit());
      }
    }
    ByteBuffer codebooks =
        TYPE.range(global, GLOBAL_HEADER_BYTES + levels * IMAGE_DESCRIPTION_BYTES, codebookBytes);
    Etc1sCodebooks.check(global, codebooks);
    out.append(codebooks);
  }

  private static int align(NativeBytes out, int alignment) {
    out.append(new byte[-out.size() & (alignment - 1)]);
    return out.size();
  }
}
