package dev.framewire.server.codec;

/**
 * Shrinks an image to any smaller size, by the rules of {@code Mipmaps.halve}. Decoders push rows
 * into it, so a large image is never held whole. stb's resizer pulls its rows, and would need that.
 */
final class Resampler implements RowSink {
  /** Added to every weight, so that a wholly transparent area keeps its colour. */
  private static final float TRACE = 1e-4f;

  private final boolean srgb;
  private final AreaFilter filter;
  private final float[] values;

  Resampler(int width, int height, int newWidth, int newHeight, boolean srgb, RowSink next) {
    this.srgb = srgb;
    values = new float[width * 4];
    int[] out = new int[newWidth];
    filter =
        new AreaFilter(
            4, width, height, newWidth, newHeight, sums -> next.accept(pack(sums, srgb, out)));
  }

  @Override
  public void accept(int[] row) {
    for (int i = 0; i < values.length; i += 4) {
      int pixel = row[i >> 2];
      float alpha = (pixel >>> 24) + TRACE;
      values[i] = srgb ? Srgb.linear(pixel) * alpha : (float) (pixel & 255);
      values[i + 1] = srgb ? Srgb.linear(pixel >> 8) * alpha : (float) (pixel >> 8 & 255);
      values[i + 2] = srgb ? Srgb.linear(pixel >> 16) * alpha : (float) (pixel >> 16 & 255);
      values[i + 3] = alpha;
    }
    filter.accept(values);
  }

  private static int[] pack(float[] sums, boolean srgb, int[] out) {
    for (int i = 0; i < sums.length; i += 4) {
      float scale = 1 / sums[i + 3];
      int pixel = round(sums[i + 3]) << 24;
      for (int c = 0; c < 3; c++) {
        pixel |= (srgb ? Srgb.encode(sums[i + c] * scale) : round(sums[i + c])) << (8 * c);
      }
      out[i >> 2] = pixel;
    }
    return out;
  }

  private static int round(float value) {
    return Math.min(255, (int) (value + 0.5f));
  }
}
