package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.HdrImage;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.Srgb;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.codec.texture.Mipmaps;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BiFunction;

/**
 * Decodes images, whose type is told from their content. Thread-safe.
 *
 * <p>Buffers are used from position to limit, and neither moves. An encoded image on the heap is
 * copied first. Bad data is a {@link Failure} with {@link Reason#INVALID_IMAGE}. Colour profiles
 * and orientation tags are ignored, as glTF asks.
 */
public final class Images {
  /**
   * What an image says of itself. The sides are positive, and may be absurdly large.
   *
   * @param hasAlpha false only if every texel is opaque
   */
  public record Header(ImageType type, int width, int height, boolean hasAlpha) {
    static Header of(ImageType type, long width, long height, boolean hasAlpha) {
      type.checkSides(width, height);
      return new Header(type, (int) width, (int) height, hasAlpha);
    }

    public long texels() {
      return (long) width * height;
    }
  }

  private Images() {}

  /** Reads only headers. Callers check the size against their limits before they decode. */
  public static Header probe(ByteBuffer encoded) {
    return read(encoded, (file, header) -> header);
  }

  /**
   * Writes an image as RGBA8 with straight alpha, top row first, with no padding.
   *
   * @param shrink the number of halvings; see {@link Mipmaps#side}
   * @param srgb how to average texels when shrinking; see {@link Mipmaps#halve}
   * @param rgba direct, and never read. After a failure, it is only partly written.
   */
  public static void decode(ByteBuffer encoded, int shrink, boolean srgb, ByteBuffer rgba) {
    read(
        encoded,
        (file, header) -> {
          ImageType.checkDecodable(header.width(), header.height(), shrink);
          Pixels pixels =
              Pixels.of(
                  rgba,
                  Mipmaps.side(header.width(), shrink),
                  Mipmaps.side(header.height(), shrink));
          Decoders.of(header.type()).decode(file, header, new DecodeTarget(pixels, shrink, srgb));
          return header;
        });
  }

  /** Decodes an environment: Radiance and OpenEXR as they are, and any other image from sRGB. */
  public static HdrImage decodeLinear(ByteBuffer encoded, int shrink) {
    return read(
        encoded,
        (file, header) -> {
          ImageType.checkDecodable(header.width(), header.height(), shrink);
          int width = Mipmaps.side(header.width(), shrink);
          int height = Mipmaps.side(header.height(), shrink);
          NativeBytes.checkSize(3L * Float.BYTES * width * height);
          return Decoders.of(header.type()) instanceof HdrDecoder decoder
              ? decoder.decodeLinear(file, header, width, height)
              : linearize(file, shrink, width, height);
        });
  }

  private static HdrImage linearize(ByteBuffer file, int shrink, int width, int height) {
    try (NativeBytes bytes = NativeBytes.allocate(4L * width * height)) {
      ByteBuffer rgba = bytes.buffer();
      decode(file, shrink, true, rgba);
      float[] rgb = new float[3 * width * height];
      for (int i = 0; i < rgb.length; i++) {
        rgb[i] = Srgb.linear(rgba.get(i + i / 3));
      }
      return new HdrImage(width, height, rgb);
    }
  }

  private static <T> T read(ByteBuffer encoded, BiFunction<ByteBuffer, Header, T> reader) {
    ImageType type = Decoders.typeOf(encoded.slice().order(ByteOrder.LITTLE_ENDIAN));
    return type.read(encoded, file -> reader.apply(file, Decoders.of(type).probe(file)));
  }
}
