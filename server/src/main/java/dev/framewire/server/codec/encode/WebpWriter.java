package dev.framewire.server.codec.encode;

import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Writes a WebP file, which takes the whole picture: bands are gathered until the last. The layout
 * is that of RFC 9649.
 *
 * <p>Newer releases of libwebp leave the colour 0 out of a palette of more than 16. That is valid,
 * but TwelveMonkeys, the decoder that Java programs have, then shows clear pixels as opaque. So
 * such a palette never gets that colour.
 */
final class WebpWriter implements BandWriter {
  /** In a lossless file: after the RIFF header, the chunk's header and the picture's size. */
  private static final int LOSSLESS_STREAM = 12 + 8 + 5;

  /** In a lossy file that has alpha: after the RIFF header and the VP8X chunk. */
  private static final int ALPHA_CHUNK = 12 + 18;

  private static final int ALPH = 'A' | 'L' << 8 | 'P' << 16 | 'H' << 24;
  private static final byte ALPHA_IS_COMPRESSED = 1;

  private final int height;
  private final int quality;
  private final NativeBytes gathered = NativeBytes.withCapacity(0);

  WebpWriter(int height, int quality) {
    this.height = height;
    this.quality = quality;
  }

  @Override
  public void write(Pixels band, boolean first, boolean last, NativeBytes out) {
    if (first && last) {
      compress(band, out);
      return;
    }
    if (first) {
      gathered.reserve(4L * band.width() * height);
    }
    band.appendTo(gathered);
    if (last) {
      compress(Pixels.of(gathered.buffer(), band.width(), height), out);
    }
  }

  @Override
  public void close() {
    gathered.close();
  }

  private void compress(Pixels pixels, NativeBytes out) {
    try (NativeBytes encoded = WebpEncoder.encode(pixels, quality)) {
      ByteBuffer file = encoded.buffer();
      boolean lossless = quality == WebpEncoder.LOSSLESS;
      if (pixels.isOpaque() || (lossless && !hasLargePalette(file))) {
        out.append(file);
      } else if (lossless) {
        try (NativeBytes again = lossless(pixels, rgba -> rgba == 0 ? 1 : rgba)) {
          out.append(again.buffer());
        }
      } else {
        try (NativeBytes alpha = lossless(pixels, rgba -> Pixels.pack(0, rgba >>> 24, 0, 255))) {
          replaceAlpha(file, alpha.buffer(), out);
        }
      }
    }
  }

  /** The stream starts with a bit for "a transform", two for its kind and eight for its size. */
  private static boolean hasLargePalette(ByteBuffer file) {
    int bits = file.getShort(LOSSLESS_STREAM);
    return (bits & 7) == 7 && (bits >> 3 & 255) + 1 > 16;
  }

  private static NativeBytes lossless(Pixels pixels, IntUnaryOperator change) {
    try (NativeBytes bytes = NativeBytes.allocate(4L * pixels.width() * pixels.height())) {
      Pixels changed = Pixels.of(bytes.buffer(), pixels.width(), pixels.height());
      int[] row = new int[pixels.width()];
      for (int y = 0; y < pixels.height(); y++) {
        pixels.read(y, row);
        Arrays.setAll(row, x -> change.applyAsInt(row[x]));
        changed.write(y, row);
      }
      return WebpEncoder.encode(changed, WebpEncoder.LOSSLESS);
    }
  }

  /** Copies a lossy file, with a lossless one's green in place of its alpha. */
  private static void replaceAlpha(ByteBuffer file, ByteBuffer green, NativeBytes out) {
    if (file.getInt(ALPHA_CHUNK) != ALPH) {
      throw new IllegalStateException("libwebp has written no alpha");
    }
    int colours = ALPHA_CHUNK + 8 + even(file.getInt(ALPHA_CHUNK + 4));
    // Its padding comes along, which a decoder never reaches.
    int length = 1 + green.limit() - LOSSLESS_STREAM;
    int size = ALPHA_CHUNK + 8 + even(length) + file.limit() - colours;
    out.extend(size)
        .put(file.slice(0, ALPHA_CHUNK + 4))
        .putInt(4, size - 8)
        .putInt(length)
        .put(ALPHA_IS_COMPRESSED)
        .put(green.position(LOSSLESS_STREAM))
        .put(new byte[length & 1])
        .put(file.position(colours));
  }

  private static int even(int length) {
    return length + (length & 1);
  }
}
