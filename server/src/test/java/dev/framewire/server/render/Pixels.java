package dev.framewire.server.render;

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

  List<Integer> centre() {
    return rgba(width / 2, height / 2);
  }

  /** The box around the pixels that are not zero. */
  dev.framewire.server.base.Region covered() {
    var box = Regions.EMPTY;
    for (int i = 0; i < values.length; i++) {
      if (values[i] != 0) {
        box = Regions.union(box, new dev.framewire.server.base.Region(i % width, i / width, 1, 1));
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
        worst =
            Math.max(
                worst, Math.abs(((values[i] >> shift) & 255) - ((other.values[i] >> shift) & 255)));
      }
      count += worst > tolerance ? 1 : 0;
    }
    return (double) count / values.length;
  }
}
