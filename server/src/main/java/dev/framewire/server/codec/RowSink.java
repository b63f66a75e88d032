package dev.framewire.server.codec;

import java.util.function.IntUnaryOperator;

/** Takes an image's rows from the top down, as {@link Pixels} packs them. */
public interface RowSink {
  /** Neither keeps nor changes the array. */
  void accept(int[] row);

  /** A sink that converts each pixel on its way to this one. */
  default RowSink after(int width, IntUnaryOperator conversion) {
    int[] converted = new int[width];
    return row -> {
      for (int x = 0; x < width; x++) {
        converted[x] = conversion.applyAsInt(row[x]);
      }
      accept(converted);
    };
  }
}
