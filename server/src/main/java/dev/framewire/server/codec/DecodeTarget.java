package dev.framewire.server.codec;

import dev.framewire.server.codec.ffi.NativeBytes;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Where a decoder puts an image. The memory may be a write-combined mapping, so it is only written.
 *
 * @param shrink the number of halvings from the image's own size to that of the pixels
 */
public record DecodeTarget(Pixels pixels, int shrink, boolean srgb) {
  /** A sink for rows of this size, which shrinks them on their way and holds only a few. */
  public RowSink rows(int width, int height) {
    if (fits(width, height)) {
      return new RowSink() {
        private int y;

        @Override
        public void accept(int[] row) {
          pixels.write(Objects.checkIndex(y++, height), row);
        }
      };
    }
    // Halving step by step gives the same texels as a mip chain made from a larger level.
    int newWidth = step(width, pixels.width());
    int newHeight = step(height, pixels.height());
    RowSink next = rows(newWidth, newHeight);
    return width == 2 * newWidth && height == 2 * newHeight
        ? new EvenHalver(width, srgb, next)
        : new Resampler(width, height, newWidth, newHeight, srgb, next);
  }

  private static int step(int length, int goal) {
    return length / 4 >= goal ? length / 2 : goal;
  }

  /**
   * How many halvings a codec's own scaler may do. Those average the stored numbers, so the last
   * halving of a colour image is kept back, to be done in linear light.
   */
  public int roughHalvings() {
    return srgb ? Math.max(0, shrink - 1) : shrink;
  }

  /** Runs a decoder that can only write a whole image, of this size. */
  public void whole(int width, int height, Consumer<Pixels> decoder) {
    if (fits(width, height)) {
      decoder.accept(pixels);
      return;
    }
    try (NativeBytes scratch = NativeBytes.allocate(4L * width * height)) {
      Pixels large = Pixels.of(scratch.buffer(), width, height);
      decoder.accept(large);
      copy(large);
    }
  }

  public void copy(Pixels source) {
    source.sendTo(rows(source.width(), source.height()));
  }

  private boolean fits(int width, int height) {
    return width == pixels.width() && height == pixels.height();
  }
}
