package dev.framewire.server.codec;

/** IEEE 754 binary16 numbers, for which Java 17 has no conversions. */
public final class Half {
  public static final float MAX = 65504;

  /** The ratio of a float's exponent bias to a half's. Scaling by it handles subnormals too. */
  private static final float BIAS = 0x1p112f;

  private Half() {}

  /** Reads the low 16 bits. */
  public static float toFloat(int half) {
    int bits = (half & 0x8000) << 16 | (half & 0x7fff) << 13;
    return (half & 0x7c00) == 0x7c00
        ? Float.intBitsToFloat(bits | 0x7f800000)
        : Float.intBitsToFloat(bits) * BIAS;
  }
}
