package dev.framewire.server.codec;

import java.util.Arrays;

/** The sRGB transfer function of IEC 61966-2-1, as tables. */
public final class Srgb {
  /** Linear light in fixed point. With 14 bits, every byte survives a round trip. */
  static final int ONE = (1 << 14) - 1;

  private static final float[] LINEAR = new float[256];
  private static final int[] FIXED = new int[256];
  private static final byte[] ENCODED = new byte[ONE + 1];

  static {
    int next = 0;
    for (int value = 0; value < 256; value++) {
      LINEAR[value] = (float) decode(value / 255.0);
      FIXED[value] = Math.round(LINEAR[value] * ONE);
      int end = Math.min(ONE + 1, (int) Math.ceil(decode((value + 0.5) / 255) * ONE));
      Arrays.fill(ENCODED, next, end, (byte) value);
      next = end;
    }
  }

  private Srgb() {}

  /** The light, from 0 to 1, of the argument's low byte. */
  public static float linear(int encoded) {
    return LINEAR[encoded & 255];
  }

  /** The light, from 0 to {@link #ONE}, of the argument's low byte. */
  static int fixed(int encoded) {
    return FIXED[encoded & 255];
  }

  static int encodeFixed(int light) {
    return ENCODED[light & ONE] & 255;
  }

  /** Clamps. */
  public static int encode(float light) {
    return encodeFixed(Math.max(0, Math.min(ONE, (int) (light * ONE + 0.5f))));
  }

  private static double decode(double value) {
    return value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4);
  }
}
