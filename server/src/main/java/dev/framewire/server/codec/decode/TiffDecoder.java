package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.RowSink;
import java.nio.ByteBuffer;
import java.util.function.IntUnaryOperator;

/**
 * Reads a TIFF file's first picture: grey, palette, RGB or CMYK, in strips or tiles.
 *
 * <p>The JDK's reader refuses 16-bit files with a predictor, which is how most programs save them.
 * TwelveMonkeys reads those, but took 1.7 to 3 times the CPU time on seven kinds of 1024-pixel
 * file, and it returns the picture on the Java heap, outside the server's memory limits.
 */
final class TiffDecoder implements Decoder {
  private static final ImageType TYPE = ImageType.TIFF;
  private static final int WHITE_IS_ZERO = 0;
  private static final int BLACK_IS_ZERO = 1;
  private static final int RGB = 2;
  private static final int PALETTE = 3;
  private static final int CMYK = 5;
  private static final int YCBCR = 6;
  private static final int PREMULTIPLIED = 1;

  @Override
  public Images.Header probe(ByteBuffer file) {
    var tags = new TiffTags(file);
    int photometric = tags.get(TiffTags.PHOTOMETRIC, BLACK_IS_ZERO);
    int samples = tags.get(TiffTags.SAMPLES_PER_PIXEL, 1);
    // An extra sample of type 0 is a spare channel, and not alpha.
    boolean hasAlpha =
        photometric <= RGB
            && samples > (photometric == RGB ? 3 : 1)
            && tags.get(TiffTags.EXTRA_SAMPLES, PREMULTIPLIED) != 0;
    return Images.Header.of(
        TYPE, tags.at(TiffTags.WIDTH, 0), tags.at(TiffTags.HEIGHT, 0), hasAlpha);
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    var tags = new TiffTags(file);
    IntUnaryOperator conversion = color(tags);
    if (!header.hasAlpha()) {
      conversion = conversion.andThen(pixel -> pixel | Pixels.OPAQUE);
    } else if (tags.get(TiffTags.EXTRA_SAMPLES, 0) == PREMULTIPLIED) {
      conversion = conversion.andThen(TiffDecoder::unpremultiply);
    }
    RowSink rows = target.rows(header.width(), header.height());
    new TiffSamples(tags, header).sendTo(rows.after(header.width(), conversion));
  }

  /** From a pixel's first four samples to RGBA. */
  private static IntUnaryOperator color(TiffTags tags) {
    int photometric = tags.get(TiffTags.PHOTOMETRIC, BLACK_IS_ZERO);
    boolean jpeg = tags.get(TiffTags.COMPRESSION, 1) == TiffCompression.JPEG;
    if (jpeg && (photometric <= RGB || photometric == YCBCR)) {
      return IntUnaryOperator.identity();
    }
    if (jpeg || tags.get(TiffTags.SAMPLES_PER_PIXEL, 1) < samplesNeeded(photometric)) {
      throw TYPE.unsupported("photometric interpretation " + photometric);
    }
    return switch (photometric) {
      case WHITE_IS_ZERO -> samples -> grey(samples ^ 255);
      case BLACK_IS_ZERO -> TiffDecoder::grey;
      case PALETTE -> palette(tags);
      case CMYK -> samples -> Pixels.fromInvertedCmyk(~samples);
      default -> IntUnaryOperator.identity();
    };
  }

  private static int samplesNeeded(int photometric) {
    return switch (photometric) {
      case WHITE_IS_ZERO, BLACK_IS_ZERO, PALETTE -> 1;
      case RGB -> 3;
      case CMYK -> 4;
      default -> Integer.MAX_VALUE;
    };
  }

  private static int grey(int samples) {
    return (samples & 255) * 0x010101 | (samples << 16 & Pixels.OPAQUE);
  }

  private static IntUnaryOperator palette(TiffTags tags) {
    int bits = tags.get(TiffTags.BITS_PER_SAMPLE, 1);
    if (bits < 1 || bits > 8) {
      throw TYPE.unsupported("a palette of " + bits + " bits");
    }
    // Samples arrive scaled to a byte, which leaves the index in the top bits.
    int[] colors = new int[256];
    for (int i = 0; i < colors.length; i++) {
      for (int c = 0; c < 3; c++) {
        int value = tags.at(TiffTags.COLOR_MAP, (c << bits) + (i >> (8 - bits)));
        colors[i] |= (value >> 8 & 255) << (8 * c);
      }
    }
    return samples -> colors[samples & 255];
  }

  private static int unpremultiply(int pixel) {
    int alpha = pixel >>> 24;
    int straight = pixel & Pixels.OPAQUE;
    for (int shift = 0; shift < 24 && alpha > 0; shift += 8) {
      straight |= Math.min(255, ((pixel >> shift & 255) * 255 + alpha / 2) / alpha) << shift;
    }
    return straight;
  }
}
