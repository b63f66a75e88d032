package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.Decoder;
import dev.framewire.server.codec.texture.DdsDecoder;
import dev.framewire.server.codec.texture.Ktx2Decoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;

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
    for (ImageType type : values()) {
      if (type.matches(file)) {
        return type;
      }
    }
    String types = Arrays.stream(values()).map(Enum::name).collect(Collectors.joining(", "));
    String found = "unknown";
    if (file.limit() == 0) {
      found = "an empty file";
    } else if (has(file, 0, "v/1\1")) {
      found = "OpenEXR";
    }
    throw Failure.expected(Reason.INVALID_IMAGE, "image type", found, "one of " + types);
  }

  private boolean matches(ByteBuffer file) {
    return switch (this) {
      case PNG -> has(file, 0, "\211PNG\r\n\032\n");
      case JPEG -> has(file, 0, "\377\330\377");
      case WEBP -> has(file, 0, "RIFF") && has(file, 8, "WEBP");
      case AVIF -> AvifBoxes.isAvif(file);
      case KTX2 -> has(file, 0, "\253KTX 20\273\r\n\032\n");
      case GIF -> has(file, 0, "GIF87a") || has(file, 0, "GIF89a");
      case BMP -> has(file, 0, "BM") && has(file, 15, "\0\0\0");
      case PSD -> has(file, 0, "8BPS");
      case TIFF -> has(file, 0, "II*\0") || has(file, 0, "MM\0*");
      case DDS -> has(file, 0, "DDS ");
      case HDR -> has(file, 0, "#?");
      // TGA has no signature, so it is tried last.
      case TGA -> StbDecoder.looksLikeTga(file);
    };
  }

  /** Whether these Latin-1 characters stand at an offset. */
  public static boolean has(ByteBuffer file, int offset, String text) {
    boolean same = file.limit() - offset >= text.length();
    for (int i = 0; same && i < text.length(); i++) {
      same = file.get(offset + i) == (byte) text.charAt(i);
    }
    return same;
  }

  Decoder decoder() {
    return switch (this) {
      case PNG -> new PngDecoder();
      case JPEG -> new JpegDecoder();
      case WEBP -> new WebpDecoder();
      case AVIF -> new AvifDecoder();
      case KTX2 -> new Ktx2Decoder();
      case TIFF -> new TiffDecoder();
      case DDS -> new DdsDecoder();
      case HDR -> new RadianceDecoder();
      case GIF, BMP, PSD, TGA -> new StbDecoder(this);
    };
  }

  public Failure corrupt(String why) {
    return new Failure(Reason.INVALID_IMAGE, "the " + this + " image is damaged: " + why);
  }

  Failure truncated() {
    return corrupt("it is cut short, or points past its own end");
  }

  public Failure unsupported(String what) {
    return new Failure(Reason.INVALID_IMAGE, this + " images with " + what + " are not supported");
  }

  /** A little-endian view of a range that the file itself names, and so may not have. */
  public ByteBuffer range(ByteBuffer file, long offset, long length) {
    if (offset < 0 || length < 0 || length > file.limit() - offset) {
      throw truncated();
    }
    return file.slice((int) offset, (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  public Images.Header header(long width, long height, boolean hasAlpha) {
    if (Math.min(width, height) < 1 || Math.max(width, height) > Integer.MAX_VALUE) {
      throw corrupt("its size is " + width + "x" + height);
    }
    return new Images.Header(this, (int) width, (int) height, hasAlpha);
  }
}
