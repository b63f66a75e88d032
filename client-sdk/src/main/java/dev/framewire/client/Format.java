package dev.framewire.client;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** How a frame is encoded. */
public enum Format {
  /** Any channel. Depth is 16-bit grey, and an id is R + 256 G + 65536 B. */
  PNG,
  /** Colour and normals, with no transparency. */
  JPEG,
  /** Colour and normals. */
  WEBP,
  /** Any channel: four bytes a pixel, top row first, with no padding. */
  RAW,
  /** OpenEXR: depth as floats, or colour as linear light with no tone mapping. */
  EXR,
  /** A clip in H.264. */
  MP4,
  /** A clip in VP9, with alpha. */
  WEBM,
  /** A clip with 256 colours. */
  GIF,
  /** A clip with alpha. Its extension is that of a still WebP. */
  ANIMATED_WEBP;

  /** True if all the views of a call become one file. */
  public boolean isClip() {
    return this == MP4 || this == WEBM || this == GIF || this == ANIMATED_WEBP;
  }

  /** The format that a file's extension stands for, in any letter case. */
  public static Optional<Format> ofFile(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".png" -> Optional.of(PNG);
      case ".jpg", ".jpeg" -> Optional.of(JPEG);
      case ".webp" -> Optional.of(WEBP);
      case ".raw", ".rgba" -> Optional.of(RAW);
      case ".exr" -> Optional.of(EXR);
      case ".mp4" -> Optional.of(MP4);
      case ".webm" -> Optional.of(WEBM);
      case ".gif" -> Optional.of(GIF);
      default -> Optional.empty();
    };
  }

  /** The usual file extension, without the dot. */
  public String extension() {
    return switch (this) {
      case JPEG -> "jpg";
      case ANIMATED_WEBP -> "webp";
      default -> name().toLowerCase(Locale.ROOT);
    };
  }

  static Format of(dev.framewire.v1.Format proto) {
    return switch (proto) {
      case FORMAT_JPEG -> JPEG;
      case FORMAT_WEBP -> WEBP;
      case FORMAT_RAW -> RAW;
      case FORMAT_EXR -> EXR;
      case FORMAT_MP4 -> MP4;
      case FORMAT_WEBM -> WEBM;
      case FORMAT_GIF -> GIF;
      case FORMAT_ANIMATED_WEBP -> ANIMATED_WEBP;
      default -> PNG;
    };
  }
}
