package dev.framewire.server.render.lighting;

import dev.framewire.server.codec.HdrImage;

/** An equirectangular image of linear light, which wraps from side to side. */
record Panorama(HdrImage image) {
  /** The greatest value of the shared-exponent format. */
  private static final float MAX_VALUE = 65408;

  int width() {
    return image.width();
  }

  int height() {
    return image.height();
  }

  /** Reads the light from a direction, of any length, into {@code rgb}. */
  void toward(float x, float y, float z, float[] rgb) {
    float u = angle(z, x) / (float) (2 * Math.PI) + 0.5f;
    at(u, angle((float) Math.sqrt(x * x + z * z), y) / (float) Math.PI, rgb);
  }

  /** The same light at another size. Each new pixel averages those that it covers. */
  Panorama resized(int newWidth, int newHeight) {
    if (newWidth == width() && newHeight == height()) {
      return this;
    }
    int across = (width() + newWidth - 1) / newWidth;
    int down = (height() + newHeight - 1) / newHeight;
    float[] result = new float[3 * newWidth * newHeight];
    float[] rgb = new float[3];
    for (int y = 0; y < newHeight * down; y++) {
      for (int x = 0; x < newWidth * across; x++) {
        at((x + 0.5f) / (newWidth * across), (y + 0.5f) / (newHeight * down), rgb);
        for (int c = 0; c < 3; c++) {
          result[3 * (y / down * newWidth + x / across) + c] += rgb[c] / (across * down);
        }
      }
    }
    return new Panorama(new HdrImage(newWidth, newHeight, result));
  }

  /** Three floats as a texel of RGB9_E5, which EXT_texture_shared_exponent defines. */
  static int pack(float[] rgb, int at) {
    float red = Math.min(rgb[at], MAX_VALUE);
    float green = Math.min(rgb[at + 1], MAX_VALUE);
    float blue = Math.min(rgb[at + 2], MAX_VALUE);
    // The factor leaves room for rounding up.
    float largest = Math.max(red, Math.max(green, blue)) * (512 / 511.49f);
    int exponent = Math.max(0, Math.getExponent(largest) + 16);
    float scale = Float.intBitsToFloat((127 + 24 - exponent) << 23);
    return (int) (red * scale + 0.5f)
        | (int) (green * scale + 0.5f) << 9
        | (int) (blue * scale + 0.5f) << 18
        | exponent << 27;
  }

  private void at(float u, float v, float[] rgb) {
    float x = u * width() - 0.5f + width();
    float y = Math.max(0, v * height() - 0.5f);
    int left = 3 * ((int) x % width());
    int right = 3 * (((int) x + 1) % width());
    int top = 3 * width() * Math.min((int) y, height() - 1);
    int bottom = 3 * width() * Math.min((int) y + 1, height() - 1);
    float across = x - (int) x;
    float[] all = image.rgb();
    for (int c = 0; c < 3; c++) {
      float upper = all[top + left + c] * (1 - across) + all[top + right + c] * across;
      float lower = all[bottom + left + c] * (1 - across) + all[bottom + right + c] * across;
      rgb[c] = upper + (lower - upper) * (y - (int) y);
    }
  }

  /** atan2 to 1e-5, several times as fast as Java's: Abramowitz and Stegun, 4.4.47. */
  private static float angle(float y, float x) {
    boolean steep = Math.abs(y) > Math.abs(x);
    float t = steep ? Math.abs(x / y) : x == 0 ? 0 : Math.abs(y / x);
    float s = t * t;
    float angle =
        t
            * (0.9998660f
                + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f))));
    angle = steep ? (float) (Math.PI / 2) - angle : angle;
    return Math.copySign(x < 0 ? (float) Math.PI - angle : angle, y);
  }
}
