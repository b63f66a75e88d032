package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.device.Regions;
import java.util.Arrays;
import java.util.List;

/** A picture that was read back: little-endian pixels, top row first. */
record Pixels(int width, int height, int[] values) {
  int at(int x, int y) {
    return values[y * width + x];
  }

  /** Red, green, blue and alpha. */
  List<Integer> rgba(int x, int y) {
    int pixel = at(x, y);
    return List.of(pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255, pixel >>> 24);
  }

  /** The premultiplied RGBA of a linear picture, which is twice as wide as its frame. */
  double[] linear(int x, int y) {
    double[] rgba = new double[4];
    Arrays.setAll(
        rgba,
        i ->
            (0x1p112
                * Float.intBitsToFloat((at(2 * x + i / 2, y) >> (16 * (i % 2)) & 0x7FFF) << 13)));
    return rgba;
  }

  List<Integer> centre() {
    return rgba(width / 2, height / 2);
  }

  Pixels part(Region region) {
    int[] part = new int[region.width() * region.height()];
    Arrays.setAll(part, i -> at(region.x() + i % region.width(), region.y() + i / region.width()));
    return new Pixels(region.width(), region.height(), part);
  }

  /** The box around the pixels that are not zero. */
  Region covered() {
    var box = Regions.EMPTY;
    for (int i = 0; i < values.length; i++) {
      if (values[i] != 0) {
        box = Regions.union(box, new Region(i % width, i / width, 1, 1));
      }
    }
    return box;
  }

  /** The share of the pixels in which some component differs by more than the tolerance. */
  double differing(Pixels other, int tolerance) {
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      int worst = 0;
      for (int shift = 0; shift < 32; shift += 8) {
        worst = Math.max(worst, Math.abs(shown(values[i], shift) - shown(other.values[i], shift)));
      }
      count += worst > tolerance ? 1 : 0;
    }
    return (double) count / values.length;
  }

  /** Premultiplied, since the colour of a nearly clear pixel does not show. */
  private static int shown(int pixel, int shift) {
    return shift == 24 ? pixel >>> 24 : (pixel >> shift & 255) * (pixel >>> 24) / 255;
  }
}
