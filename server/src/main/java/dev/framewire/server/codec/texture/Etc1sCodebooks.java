package dev.framewire.server.codec.texture;

import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.ImageType;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Checks the Huffman tables in an ETC1S file's global data (KTX 2.0, BasisLZ bitstream).
 *
 * <p>The Basis transcoder refuses a bad table, but libktx ignores that, carries on without it and
 * crashes. This refuses everything that the transcoder would.
 */
final class Etc1sCodebooks {
  private static final int MAX_CODE_BITS = 16;
  private static final int[] LENGTH_ORDER = {
    17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16
  };

  /** For the codes from 17 on: two runs of zeros, and two of the previous length. */
  private static final int[] RUN_BITS = {3, 7, 2, 7};

  private static final int[] SHORTEST_RUN = {3, 11, 3, 7};

  private final ByteBuffer data;
  private int position;

  private Etc1sCodebooks(ByteBuffer codebooks, int offset, int length) {
    data = codebooks.slice(offset, length);
  }

  /**
   * Throws unless the transcoder can load these codebooks.
   *
   * @param header the start of the global data, with its counts and lengths
   */
  static void check(ByteBuffer header, ByteBuffer codebooks) {
    int selectorCount = header.getChar(2);
    require(header.getChar(0) > 0 && selectorCount > 0);
    int endpointBytes = header.getInt(4);
    int selectorBytes = header.getInt(8);
    new Etc1sCodebooks(codebooks, 0, endpointBytes).checkTables(4);

    var selectors = new Etc1sCodebooks(codebooks, endpointBytes, selectorBytes);
    boolean usesSharedCodebook = selectors.bits(2) != 0;
    require(!usesSharedCodebook);
    boolean coded = selectors.bits(1) == 0;
    if (coded) {
      require(selectors.checkTable() || selectorCount == 1);
    }

    var slices = new Etc1sCodebooks(codebooks, endpointBytes + selectorBytes, header.getInt(12));
    slices.checkTables(4);
    int historySize = slices.bits(13);
    require(historySize > 0);
  }

  private void checkTables(int count) {
    for (int i = 0; i < count; i++) {
      require(checkTable());
    }
  }

  /** Returns false for a table with no symbols. */
  private boolean checkTable() {
    int[] lengths = new int[bits(14)];
    if (lengths.length == 0) {
      return false;
    }
    int[] lengthCode = new int[LENGTH_ORDER.length];
    int stored = bits(5);
    require(stored <= lengthCode.length);
    for (int i = 0; i < stored; i++) {
      lengthCode[LENGTH_ORDER[i]] = bits(3);
    }
    checkComplete(lengthCode);
    for (int at = 0; at < lengths.length; ) {
      int code = symbol(lengthCode);
      int run = code - MAX_CODE_BITS - 1;
      int count = run < 0 ? 1 : bits(RUN_BITS[run]) + SHORTEST_RUN[run];
      require(count <= lengths.length - at && (run < 2 || (at > 0 && lengths[at - 1] > 0)));
      Arrays.fill(lengths, at, at + count, run < 0 ? code : run < 2 ? 0 : lengths[at - 1]);
      at += count;
    }
    checkComplete(lengths);
    return true;
  }

  /** Kraft's equality, or a single symbol. */
  private static void checkComplete(int[] lengths) {
    long space = 0;
    int used = 0;
    for (int length : lengths) {
      if (length > 0) {
        space += 1 << (MAX_CODE_BITS - length);
        used++;
      }
    }
    require(used == 1 || space == 1 << MAX_CODE_BITS);
  }

  /** Reads one symbol of a canonical code. */
  private int symbol(int[] lengths) {
    int rank = 0;
    for (int length = 1; length <= MAX_CODE_BITS; length++) {
      rank = rank << 1 | bits(1);
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == length && rank-- == 0) {
          return symbol;
        }
      }
    }
    throw invalid();
  }

  private int bits(int count) {
    int value = 0;
    for (int i = 0; i < count; i++, position++) {
      value |= (data.get(position >> 3) >> (position & 7) & 1) << i;
    }
    return value;
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw invalid();
    }
  }

  private static Failure invalid() {
    return ImageType.KTX2.corrupt("its codebooks are not valid");
  }
}
