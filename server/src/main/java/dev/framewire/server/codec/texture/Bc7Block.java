package dev.framewire.server.codec.texture;

import java.util.Arrays;
import java.util.List;

/** Decodes BC7 blocks, one at a time (Khronos Data Format specification, BPTC). */
final class Bc7Block {
  /** The widths of a mode's fields. A parity bit is the lowest of an end, or of a pair of ends. */
  private record Mode(
      int subsets,
      int partitionBits,
      int rotationBits,
      int selectionBits,
      int colorBits,
      int alphaBits,
      int endsPerParityBit,
      int indexBits,
      int secondIndexBits) {}

  private static final List<Mode> MODES =
      List.of(
          new Mode(3, 4, 0, 0, 4, 0, 1, 3, 0),
          new Mode(2, 6, 0, 0, 6, 0, 2, 3, 0),
          new Mode(3, 6, 0, 0, 5, 0, 0, 2, 0),
          new Mode(2, 6, 0, 0, 7, 0, 1, 2, 0),
          new Mode(1, 0, 2, 1, 5, 6, 0, 2, 3),
          new Mode(1, 0, 2, 0, 7, 8, 0, 2, 2),
          new Mode(1, 0, 0, 0, 7, 7, 1, 4, 0),
          new Mode(2, 6, 0, 0, 5, 5, 1, 2, 0));

  /** For each of the 64 partitions, the subset of each texel: the first is in the lowest bits. */
  private static final int[] TWO_SUBSETS =
      table(
          "cccc8888eeeeecc8c880feecfec8ec80c800ffecfe80e800ffe8ff00fff0f000"
              + "f710008e710008ce008c731031008cce088c31106666366c17e80ff0718e399c"
              + "aaaaf0f05a5a33cc3c3c55aa9696a55a73ce13c8324c3bdc6996c33c99660660"
              + "027204e44e402720c936936c39c6639c93369cc6817ee718ccf00fcc7744ee22");

  private static final int[] THREE_SUBSETS =
      table(
          "aa6850506a5a50405a5a42005450a0a8a5a50000a0a050505555a0a05a5a5050"
              + "aa550000aa555500aaaa55009090909094949494a4a4a4a4a9a594502a0a4250"
              + "a59450400a425054a5a5a50055a0a0a0a8a854546a6a4040a4a450001a1a0500"
              + "0050a4a4aaa590901469691469691400a08585a0aa82141450a4a4506a5a0200"
              + "a9a580005090a0a8a8a090502424242400aa5500249249242449922450a50a50"
              + "500aa550aaaa444466660000a5a0a5a050a050a06928692844aaaa4466666600"
              + "aa44444454a854a89580958096969600a85454a880959580aa14141496960000"
              + "aaaa1414a05050a0a0a5a5a09600000040804080a9a8a9a8aaaaaa442a4a5254");

  /** For each partition, the texel of a later subset whose index has one bit less. */
  private static final int[] SECOND_OF_TWO =
      table("fffffffffffffffff282288f28228822ff6828ff28222ff66268ff22fffff22f");

  private static final int[] SECOND_OF_THREE =
      table("33ff83ff88666533338f336a588685ff8f356a8ff3f5ffff3f55585a5a8dfc33");
  private static final int[] THIRD_OF_THREE =
      table("f883ff38fffffff8f8f3f8f83f6affa8f3faa89a6f8f3668f3ffffffffff3ff8");

  private final int[][] ends = new int[6][4];
  private final int[] weights = new int[16];
  private final int[] secondWeights = new int[16];
  private long low;
  private long high;

  void decode(long lowHalf, long highHalf, int[] texels) {
    low = lowHalf;
    high = highHalf;
    int number = Long.numberOfTrailingZeros(low);
    if (number >= MODES.size()) {
      Arrays.fill(texels, 0);
      return;
    }
    Mode mode = MODES.get(number);
    take(number + 1);
    int partition = take(mode.partitionBits());
    int rotation = take(mode.rotationBits());
    boolean swapped = take(mode.selectionBits()) == 1;
    readEnds(mode);
    readWeights(mode.indexBits(), anchors(mode.subsets(), partition), weights);
    boolean twoIndices = mode.secondIndexBits() > 0;
    if (twoIndices) {
      readWeights(mode.secondIndexBits(), 1, secondWeights);
    }
    int[] colorWeights = swapped ? secondWeights : weights;
    int[] alphaWeights = twoIndices && !swapped ? secondWeights : weights;
    for (int i = 0; i < 16; i++) {
      int end = 2 * subset(mode.subsets(), partition, i);
      texels[i] = 0;
      for (int c = 0; c < 4; c++) {
        int weight = c == 3 ? alphaWeights[i] : colorWeights[i];
        int value = (ends[end][c] * (64 - weight) + ends[end + 1][c] * weight + 32) >> 6;
        // A rotation swaps alpha with one of the colours.
        int place = c == rotation - 1 ? 3 : c == 3 && rotation > 0 ? rotation - 1 : c;
        texels[i] |= value << (8 * place);
      }
    }
  }

  private void readEnds(Mode mode) {
    int count = 2 * mode.subsets();
    for (int c = 0; c < 4; c++) {
      for (int end = 0; end < count; end++) {
        ends[end][c] = take(c < 3 ? mode.colorBits() : mode.alphaBits());
      }
    }
    int extra = Math.min(1, mode.endsPerParityBit());
    int parity = 0;
    for (int end = 0; end < count; end++) {
      if (extra == 1 && end % mode.endsPerParityBit() == 0) {
        parity = take(1);
      }
      for (int c = 0; c < 4; c++) {
        int bits = c < 3 ? mode.colorBits() : mode.alphaBits();
        ends[end][c] = bits == 0 ? 255 : widen(ends[end][c] << extra | parity, bits + extra);
      }
    }
  }

  private void readWeights(int bits, int anchors, int[] out) {
    int last = (1 << bits) - 1;
    for (int i = 0; i < 16; i++) {
      out[i] = (take(bits - (anchors >> i & 1)) * 64 + last / 2) / last;
    }
  }

  private static int anchors(int subsets, int partition) {
    return switch (subsets) {
      case 1 -> 1;
      case 2 -> 1 | 1 << SECOND_OF_TWO[partition];
      default -> 1 | 1 << SECOND_OF_THREE[partition] | 1 << THIRD_OF_THREE[partition];
    };
  }

  private static int subset(int subsets, int partition, int texel) {
    return switch (subsets) {
      case 1 -> 0;
      case 2 -> TWO_SUBSETS[partition] >> texel & 1;
      default -> THREE_SUBSETS[partition] >> (2 * texel) & 3;
    };
  }

  /** Makes a byte of four to eight bits by repeating the top ones. */
  static int widen(int value, int bits) {
    return value << (8 - bits) | value >> (2 * bits - 8);
  }

  private int take(int bits) {
    int value = (int) low & ((1 << bits) - 1);
    low = low >>> bits | high << 1 << (63 - bits);
    high >>>= bits;
    return value;
  }

  private static int[] table(String hex) {
    int digits = hex.length() / 64;
    int[] values = new int[64];
    Arrays.setAll(values, i -> Integer.parseUnsignedInt(hex, i * digits, (i + 1) * digits, 16));
    return values;
  }
}
