package dev.framewire.server.importer.usd.layer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

/** A position in a binary USD file. Every count is checked against the bytes that are left. */
final class CrateInput {
  private static final LZ4SafeDecompressor LZ4 = LZ4Factory.safeInstance().safeDecompressor();

  /** LZ4 cannot expand its input more than this. */
  private static final int MAX_RATIO = 255;

  private final String name;
  private final ByteBuffer file;
  private final Budget budget;

  CrateInput(String name, ByteBuffer file, Budget budget) {
    this.name = name;
    this.file = file.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    this.budget = budget;
  }

  /** Another position in the same file. */
  CrateInput at(long offset) {
    var other = new CrateInput(name, file, budget);
    other.file.position(index("an offset", offset, file.limit() + 1L));
    return other;
  }

  Failure damaged(String why) {
    return BadModel.because("the USD file " + Text.quote(name) + " is damaged: " + why);
  }

  int index(String what, long index, long count) {
    if (index < 0 || index >= count) {
      throw damaged(what + " is " + index + ", and must be from 0 to " + (count - 1));
    }
    return (int) index;
  }

  /** The next items, as a little-endian view. */
  ByteBuffer take(long count, int bytesEach) {
    int size = fitting(count, bytesEach) * bytesEach;
    file.position(file.position() + size);
    return Bytes.slice(file, file.position() - size, size);
  }

  private int fitting(long count, int bytesEach) {
    if (count < 0 || count > file.remaining() / bytesEach) {
      throw damaged(
          Long.toUnsignedString(count)
              + " items of "
              + bytesEach
              + " bytes at offset "
              + file.position()
              + " pass the end of the file");
    }
    return (int) count;
  }

  int readByte() {
    return take(1, 1).get(0) & 255;
  }

  int readInt() {
    return take(1, Integer.BYTES).getInt(0);
  }

  long readLong() {
    return take(1, Long.BYTES).getLong(0);
  }

  double readDouble() {
    return Double.longBitsToDouble(readLong());
  }

  /** Reads the length of a list that follows. */
  int count(int bytesEach) {
    return fitting(readLong(), bytesEach);
  }

  /** Reads a relative offset, goes there, and reads the 64 bits that describe a value. */
  long followOffset() {
    long start = file.position();
    file.position(index("an offset", start + readLong(), file.limit()));
    return readLong();
  }

  /** Reads a size and that many compressed bytes, which expand to a length in this range. */
  ByteBuffer expand(long min, long max) {
    ByteBuffer packed = take(readLong(), 1);
    long room = Math.min(max, (long) MAX_RATIO * packed.limit());
    if (min < 0 || room < min || packed.limit() == 0) {
      throw damaged(
          packed.limit() + " compressed bytes cannot hold the " + min + " that it states");
    }
    budget.reserve(room + packed.limit(), 1);
    budget.release(room + packed.limit(), 1);
    byte[] source = Bytes.copy(packed, 0, packed.limit());
    byte[] target = new byte[(int) room];
    int length = 0;
    var chunks = new CrateInput(name, packed, budget);
    // A count of zero stands for one chunk with no size of its own.
    int count = chunks.readByte();
    try {
      for (int i = 0; i < Math.max(1, count); i++) {
        int size = chunks.take(count == 0 ? source.length - 1 : chunks.readInt(), 1).limit();
        length +=
            LZ4.decompress(
                source,
                chunks.file.position() - size,
                size,
                target,
                length,
                target.length - length);
      }
    } catch (LZ4Exception | ArrayIndexOutOfBoundsException e) {
      throw damaged("its compressed data is not valid");
    }
    if (length < min) {
      throw damaged("its compressed data is cut short");
    }
    return ByteBuffer.wrap(target, 0, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Reads compressed integers. They are stored as differences: the commonest one, then two bits for
   * each that say how wide it is, then those that are not the commonest.
   *
   * @param width 4 or 8 bytes. Only the low 32 bits are kept.
   */
  int[] compressedInts(long count, int width) {
    index("a count", count, Integer.MAX_VALUE);
    long head = count == 0 ? 0 : width + (count + 3) / 4;
    ByteBuffer data = expand(head, head + count * width + width);
    int[] values = budget.ints(count);
    int common = count == 0 ? 0 : data.getInt(0);
    int at = (int) head;
    int value = 0;
    for (int i = 0; i < values.length; i++) {
      int codes = data.get(width + (i >> 2));
      if (codes == 0 && i + 4 <= values.length) {
        // Runs of the commonest difference fill face counts and much of a regular mesh.
        values[i] = value + common;
        values[i + 1] = value + 2 * common;
        values[i + 2] = value + 3 * common;
        value += 4 * common;
        i += 3;
        values[i] = value;
        continue;
      }
      int code = (codes >> (2 * (i & 3))) & 3;
      int size = code == 0 ? 0 : width >> (3 - code);
      if (size > data.limit() - at) {
        throw damaged("its compressed integers are cut short");
      }
      value +=
          size == 0
              ? common
              : size == 1 ? data.get(at) : size == 2 ? data.getShort(at) : data.getInt(at);
      at += size;
      values[i] = value;
    }
    return values;
  }
}
