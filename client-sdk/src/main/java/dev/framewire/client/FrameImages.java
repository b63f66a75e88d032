package dev.framewire.client;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Makes AWT images. It stands apart so that only those who ask for one load AWT. */
final class FrameImages {
  private FrameImages() {}

  static BufferedImage decode(Frame frame) {
    boolean colours = frame.channel() == Channel.COLOR || frame.channel() == Channel.NORMAL;
    if (frame.format() == Format.EXR
        || frame.format().isClip()
        || (frame.format() == Format.RAW && !colours)) {
      throw new IllegalStateException(
          "a "
              + frame.format()
              + " frame of "
              + frame.channel()
              + " is not an image; read its bytes");
    }
    return frame.format() == Format.RAW
        ? fromRgba(frame.bytes(), frame.width(), frame.height())
        : decode(frame.toByteArray());
  }

  /** Decodes a PNG, JPEG or WebP file. */
  static BufferedImage decode(byte[] file) {
    try {
      BufferedImage image =
          ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
      if (image == null) {
        throw new IllegalStateException("ImageIO has no reader for the frame's format");
      }
      return image;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Decodes a file into a little-endian RGBA picture whose rows are {@code stride} bytes apart. */
  static void decodeInto(byte[] file, ByteBuffer rgba, int offset, int stride) {
    BufferedImage image = decode(file);
    int width = image.getWidth();
    // A JPEG file comes like this, and getRGB would take longer than decoding it.
    byte[] bgr =
        image.getType() == BufferedImage.TYPE_3BYTE_BGR
            ? ((DataBufferByte) image.getRaster().getDataBuffer()).getData()
            : null;
    int[] row = new int[width];
    for (int y = 0; y < image.getHeight(); y++) {
      if (bgr == null) {
        image.getRGB(0, y, width, 1, row, 0, width);
        Arrays.setAll(row, x -> Integer.rotateRight(Integer.reverseBytes(row[x]), 8));
      } else {
        for (int x = 0; x < width; x++) {
          int at = 3 * (y * width + x);
          row[x] =
              0xFF000000
                  | (bgr[at] & 0xFF) << 16
                  | (bgr[at + 1] & 0xFF) << 8
                  | (bgr[at + 2] & 0xFF);
        }
      }
      rgba.slice(offset + y * stride, 4 * width)
          .order(ByteOrder.LITTLE_ENDIAN)
          .asIntBuffer()
          .put(row);
    }
  }

  /** Copies R, G, B, A bytes, top row first. */
  static BufferedImage fromRgba(ByteBuffer rgba, int width, int height) {
    var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    rgba.duplicate().order(ByteOrder.BIG_ENDIAN).asIntBuffer().get(pixels);
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = Integer.rotateRight(pixels[i], 8);
    }
    return image;
  }
}
