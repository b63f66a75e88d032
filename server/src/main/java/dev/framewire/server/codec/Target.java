package dev.framewire.server.codec;

import java.util.Objects;

/**
 * Where a decoder puts an image. The memory may be a write-combined mapping, so it is only written.
 *
 * @param shrink the number of halvings from the image's own size to that of the pixels
 */
record Target(Pixels pixels, int shrink, boolean srgb) {
  /** A sink for rows of this size, which shrinks them on their way and holds only a few. */
  RowSink rows(int width, int height) {
    if (fits(width, height)) {
      return new RowSink() {
        private int y;

        @Override
        public void accept(int[] row) {
          pixels.write(Objects.checkIndex(y++, height), row);
        }
      };
    }
    if ((width | height) % 2 == 0 && width / 2 >= pixels.width() && height / 2 >= pixels.height()) {
      return new EvenHalver(width, srgb, rows(width / 2, height / 2));
    }
    RowSink last = rows(pixels.width(), pixels.height());
    return new Resampler(width, height, pixels.width(), pixels.height(), srgb, last);
  }

  /** Runs a decoder that can only write a whole image, of this size. */
  void whole(int width, int height, java.util.function.Consumer<Pixels> decoder) {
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

  void copy(Pixels source) {
    source.sendTo(rows(source.width(), source.height()));
  }

  private boolean fits(int width, int height) {
    return width == pixels.width() && height == pixels.height();
  }
}
