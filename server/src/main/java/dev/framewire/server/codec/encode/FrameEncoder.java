package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Region;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.Deflate;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;

/**
 * Encodes one frame, band by band, straight from mapped memory. Only WebP holds rows back.
 *
 * <p>One thread uses an encoder at a time. It keeps no reference to the rows after a call, and each
 * result belongs to the caller.
 */
public final class FrameEncoder implements AutoCloseable {
  /** Every band but the last has a multiple of this many rows. */
  public static final int BAND_ROWS = 16;

  private static final int DEFAULT_QUALITY = 85;

  /**
   * A frame and its format.
   *
   * @param quality 1 to 100 for JPEG and WebP, or 0 for the default; WebP at 100 is lossless
   * @param depthNear the depth that a PNG stores as 1
   * @param depthFar the depth that a PNG stores as 65535
   */
  public record Spec(
      OutputFormat format,
      Channel channel,
      int width,
      int height,
      int quality,
      double depthNear,
      double depthFar) {}

  private final Spec spec;
  private final BandWriter writer;
  private int rowsLeft;

  private FrameEncoder(Spec spec, BandWriter writer) {
    this.spec = spec;
    this.writer = writer;
    rowsLeft = spec.height();
  }

  public static FrameEncoder open(Spec spec) {
    spec.format().check(spec.channel(), spec.width(), spec.height());
    if (spec.quality() < 0 || spec.quality() > 100) {
      throw Failure.invalid("quality", spec.quality(), "1 to 100");
    }
    int quality = spec.quality() == 0 ? DEFAULT_QUALITY : spec.quality();
    return new FrameEncoder(
        spec,
        switch (spec.format()) {
          case PNG -> new PngWriter(spec);
          case JPEG -> new JpegWriter(spec.height(), quality);
          case WEBP -> new WebpWriter(spec.height(), quality);
          case RAW -> (band, first, last, out) -> band.appendTo(out);
          case EXR -> new ExrWriter(spec.channel(), spec.height());
          case MP4, WEBM, GIF, ANIMATED_WEBP ->
              throw new IllegalArgumentException(spec.format() + " is no still format");
        });
  }

  /**
   * Encodes the next band. The results, in order, make the file; one may be empty.
   *
   * @param rows direct; whole rows from its position to its limit, neither of which moves
   */
  public NativeBytes encode(ByteBuffer rows) {
    // Linear colour is four half floats, which its writer takes as two four-byte pixels.
    boolean linear = spec.format() == OutputFormat.EXR && spec.channel() == Channel.COLOR;
    int words = linear ? 2 * spec.width() : spec.width();
    long rowBytes = 4L * words;
    int count = (int) (rows.remaining() / rowBytes);
    if (rows.remaining() % rowBytes != 0
        || count > rowsLeft
        || (count < rowsLeft && count % BAND_ROWS != 0)) {
      throw new IllegalArgumentException(
          rows.remaining() + " bytes are no band of the " + rowsLeft + " rows left of " + spec);
    }
    try {
      return encode(Pixels.of(rows, words, count));
    } finally {
      Reference.reachabilityFence(rows);
    }
  }

  private NativeBytes encode(Pixels band) {
    boolean first = rowsLeft == spec.height();
    rowsLeft -= band.height();
    return NativeBytes.withCapacity(0)
        .filledBy(out -> writer.write(band, first, rowsLeft == 0, out));
  }

  /**
   * Encodes a rectangle of a colour picture as a file of its own. {@link OutputFormat#RAW} gives
   * the rectangle's RGBA rows as one zlib stream (RFC 1950). Thread-safe.
   *
   * @param picture direct; RGBA rows of {@code width} pixels, from its position to its limit
   */
  public static NativeBytes encodeRegion(
      ByteBuffer picture, int width, Region region, OutputFormat format, int quality) {
    Pixels tile = Tiles.crop(picture, width, region);
    var spec = new Spec(format, Channel.COLOR, tile.width(), tile.height(), quality, 0, 0);
    try (FrameEncoder encoder = open(spec)) {
      if (format != OutputFormat.RAW) {
        return encoder.encode(tile);
      }
      try (NativeBytes raw = encoder.encode(tile)) {
        return NativeBytes.withCapacity(0).filledBy(out -> Deflate.compress(raw, out));
      }
    } finally {
      Reference.reachabilityFence(picture);
    }
  }

  @Override
  public void close() {
    rowsLeft = 0;
    writer.close();
  }
}
