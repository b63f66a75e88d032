package dev.framewire.client;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Makes AWT images. It stands apart so that only those who ask for one load AWT. */
final class FrameImages {
  private FrameImages() {}

  static BufferedImage decode(Frame frame) {
    boolean colours = frame.channel() == Channel.COLOR || frame.channel() == Channel.NORMAL;
    if (frame.format() == Format.EXR || (frame.format() == Format.RAW && !colours)) {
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
