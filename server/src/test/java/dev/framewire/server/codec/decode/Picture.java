package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Channel;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.encode.FrameEncoder;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.codec.texture.Mipmaps;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import javax.imageio.ImageIO;

/** Pixels on the heap, packed as {@link Pixels} does, with the ways in and out that tests need. */
public record Picture(int width, int height, int[] pixels) {
  public static Picture of(int width, int height, IntBinaryOperator pixel) {
    int[] pixels = new int[width * height];
    Arrays.setAll(pixels, i -> pixel.applyAsInt(i % width, i / width));
    return new Picture(width, height, pixels);
  }

  static Picture of(int width, int height, ByteBuffer rgba) {
    int[] pixels = new int[width * height];
    rgba.duplicate().order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(pixels);
    return new Picture(width, height, pixels);
  }

  /** Gentle enough for lossy codecs, and different under any flip or swap of channels. */
  public static Picture gradient(int width, int height) {
    return of(
        width,
        height,
        (x, y) -> Pixels.pack(60 + 190 * x / width, 200 * y / height, 40, 255 - 150 * y / height));
  }

  public static Picture noise(int width, int height, long seed) {
    var random = new Random(seed);
    return of(width, height, (x, y) -> random.nextInt());
  }

  static Picture decode(byte[] file, int shrink, boolean srgb) {
    ByteBuffer encoded = direct(file);
    Images.Header header = Images.probe(encoded);
    int width = Mipmaps.side(header.width(), shrink);
    int height = Mipmaps.side(header.height(), shrink);
    ByteBuffer rgba = ByteBuffer.allocateDirect(4 * width * height);
    Images.decode(encoded, shrink, srgb, rgba);
    return of(width, height, rgba);
  }

  public static Picture decode(byte[] file) {
    return decode(file, 0, true);
  }

  /** Through the JDK, which shares no code with the codec. */
  public static BufferedImage readWithJdk(byte[] file) {
    try {
      return ImageIO.read(new ByteArrayInputStream(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Picture of(BufferedImage image) {
    return of(image.getWidth(), image.getHeight(), (x, y) -> swapRedAndBlue(image.getRGB(x, y)));
  }

  static int swapRedAndBlue(int pixel) {
    return Integer.rotateRight(Integer.reverseBytes(pixel), 8);
  }

  /** At a position other than 0, as a part of a larger buffer would be. */
  static ByteBuffer direct(byte[] bytes) {
    return ByteBuffer.allocateDirect(bytes.length + 4).putInt(-1).put(bytes).position(4);
  }

  public static byte[] take(NativeBytes owned) {
    try (owned) {
      byte[] bytes = new byte[owned.size()];
      owned.buffer().get(bytes);
      return bytes;
    }
  }

  public int at(int x, int y) {
    return pixels[y * width + x];
  }

  Picture map(IntUnaryOperator change) {
    return new Picture(width, height, Arrays.stream(pixels).map(change).toArray());
  }

  public Picture opaque() {
    return map(pixel -> pixel | Pixels.OPAQUE);
  }

  public Picture halved(boolean srgb) {
    ByteBuffer half = ByteBuffer.allocateDirect(4 * pixels.length);
    Mipmaps.halve(buffer(), width, height, srgb, half);
    return of(Mipmaps.side(width, 1), Mipmaps.side(height, 1), half);
  }

  public byte[] bytes() {
    ByteBuffer bytes = ByteBuffer.allocate(4 * pixels.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(pixels);
    return bytes.array();
  }

  public ByteBuffer buffer() {
    return direct(bytes());
  }

  BufferedImage image(int type) {
    var image = new BufferedImage(width, height, type);
    image.setRGB(0, 0, width, height, map(Picture::swapRedAndBlue).pixels, 0, width);
    return image;
  }

  public byte[] encode(OutputFormat format, Channel channel, int quality, int bandRows) {
    var file = new ByteArrayOutputStream();
    ByteBuffer rows = buffer().slice();
    var spec = new FrameEncoder.Spec(format, channel, width, height, quality, 2, 10);
    try (FrameEncoder encoder = FrameEncoder.open(spec)) {
      for (int y = 0; y < height; y += bandRows) {
        rows.limit(4 * width * Math.min(height, y + bandRows)).position(4 * width * y);
        file.writeBytes(take(encoder.encode(rows)));
      }
    }
    return file.toByteArray();
  }

  public byte[] encode(OutputFormat format, int quality) {
    return encode(format, Channel.COLOR, quality, height);
  }

  /** The mean difference of a byte from that of a picture of the same size. */
  public double distance(Picture other) {
    if (width != other.width || height != other.height) {
      return Double.POSITIVE_INFINITY;
    }
    byte[] mine = bytes();
    byte[] theirs = other.bytes();
    double sum = 0;
    for (int i = 0; i < mine.length; i++) {
      sum += Math.abs((mine[i] & 255) - (theirs[i] & 255));
    }
    return sum / mine.length;
  }
}
