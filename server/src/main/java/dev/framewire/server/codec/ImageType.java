package dev.framewire.server.codec;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;

/** The types of image that can be decoded. */
public enum ImageType {
  PNG,
  JPEG,
  WEBP,
  AVIF,
  KTX2,
  GIF,
  BMP,
  PSD,
  TIFF,
  DDS,
  HDR,
  TGA;

  static ImageType of(ByteBuffer file) {
    if (has(file, 0, "\u0089PNG\r\n\u001a\n")) {
      return PNG;
    } else if (has(file, 0, "\u00ff\u00d8\u00ff")) {
      return JPEG;
    }
    throw new Failure(Reason.INVALID_IMAGE, "not an image of a known type");
  }

  /** Whether these Latin-1 characters stand at an offset. */
  static boolean has(ByteBuffer file, int offset, String text) {
    boolean same = file.limit() - offset >= text.length();
    for (int i = 0; same && i < text.length(); i++) {
      same = file.get(offset + i) == (byte) text.charAt(i);
    }
    return same;
  }

  Decoder decoder() {
    return this == PNG ? new PngDecoder() : new JpegDecoder();
  }

  Failure corrupt(String why) {
    return new Failure(Reason.INVALID_IMAGE, "the " + this + " image is damaged: " + why);
  }

  Failure unsupported(String what) {
    return new Failure(Reason.INVALID_IMAGE, this + " images with " + what + " are not supported");
  }

  Images.Header header(long width, long height, boolean hasAlpha) {
    if (Math.min(width, height) < 1 || Math.max(width, height) > Integer.MAX_VALUE) {
      throw corrupt("its size is " + width + "x" + height);
    }
    return new Images.Header(this, (int) width, (int) height, hasAlpha);
  }
}
