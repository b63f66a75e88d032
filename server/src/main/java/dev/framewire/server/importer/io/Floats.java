package dev.framewire.server.importer.io;

/** Loops over attribute arrays. */
public final class Floats {
  private Floats() {}

  public static boolean allFinite(float[] values) {
    for (float value : values) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** Puts zero in place of NaN and infinity, and tells whether there was any. */
  public static boolean zeroNonFinite(float[] values) {
    boolean found = false;
    for (int i = 0; i < values.length; i++) {
      if (!Float.isFinite(values[i])) {
        values[i] = 0;
        found = true;
      }
    }
    return found;
  }

  /** The squared length of the three floats from {@code at}. */
  public static float lengthSquared(float[] values, int at) {
    return values[at] * values[at]
        + values[at + 1] * values[at + 1]
        + values[at + 2] * values[at + 2];
  }

  /** An sRGB-encoded component from 0 to 1, in linear light. */
  public static float linear(double encoded) {
    double value = encoded > 0 ? Math.min(1, encoded) : 0;
    return (float) (value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4));
  }
}
