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
  /** Depth, as OpenEXR floats. */
  EXR;

  /** The format that a file's extension stands for, in any letter case. */
  public static Optional<Format> ofFile(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".png" -> Optional.of(PNG);
      case ".jpg", ".jpeg" -> Optional.of(JPEG);
      case ".webp" -> Optional.of(WEBP);
      case ".raw", ".rgba" -> Optional.of(RAW);
      case ".exr" -> Optional.of(EXR);
      default -> Optional.empty();
    };
  }

  /** The usual file extension, without the dot. */
  public String extension() {
    return this == JPEG ? "jpg" : name().toLowerCase(Locale.ROOT);
  }

  static Format of(dev.framewire.v1.Format proto) {
    return switch (proto) {
      case FORMAT_JPEG -> JPEG;
      case FORMAT_WEBP -> WEBP;
      case FORMAT_RAW -> RAW;
      case FORMAT_EXR -> EXR;
      default -> PNG;
    };
  }
}
