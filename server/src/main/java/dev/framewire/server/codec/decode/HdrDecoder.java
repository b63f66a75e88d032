package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.AreaFilter;
import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.HdrImage;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.RowSink;
import dev.framewire.server.codec.Srgb;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.function.Consumer;

/** Reads a type of image that stores linear light. */
interface HdrDecoder extends Decoder {
  /** Sends rows of RGB from the top down. The values are finite and not negative. */
  void read(ByteBuffer file, Consumer<float[]> rows);

  /** Light above 1 is clipped. A texture of data, not colour, keeps its numbers. */
  @Override
  default void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    RowSink rows = target.rows(header.width(), header.height());
    boolean srgb = target.srgb() || header.type() == ImageType.HDR;
    int[] row = new int[header.width()];
    read(
        file,
        rgb -> {
          for (int x = 0; x < row.length; x++) {
            row[x] =
                Pixels.pack(
                    toByte(rgb[3 * x], srgb),
                    toByte(rgb[3 * x + 1], srgb),
                    toByte(rgb[3 * x + 2], srgb),
                    255);
          }
          rows.accept(row);
        });
  }

  private static int toByte(float value, boolean srgb) {
    return srgb ? Srgb.encode(value) : Math.round(255 * Math.min(1, value));
  }

  default HdrImage decodeLinear(ByteBuffer file, Images.Header header, int width, int height) {
    // Even the best compression leaves a byte for every few rows.
    if (file.limit()
        < (header.type() == ImageType.HDR ? 4L * header.height() : header.height() / 4)) {
      throw header.type().truncated();
    }
    FloatBuffer out = FloatBuffer.allocate(3 * width * height);
    read(
        file,
        width == header.width() && height == header.height()
            ? out::put
            : new AreaFilter(3, header.width(), header.height(), width, height, out::put)::accept);
    return new HdrImage(width, height, out.array());
  }
}
