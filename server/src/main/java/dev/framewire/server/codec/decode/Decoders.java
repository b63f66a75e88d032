package dev.framewire.server.codec.decode;

import static dev.framewire.server.codec.ImageType.has;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.texture.Ktx2File;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Tells an image's type from its content, and gives each type's decoder. */
final class Decoders {
  private Decoders() {}

  static ImageType typeOf(ByteBuffer file) {
    for (ImageType type : ImageType.values()) {
      if (matches(type, file)) {
        return type;
      }
    }
    String types =
        Arrays.stream(ImageType.values()).map(Enum::name).collect(Collectors.joining(", "));
    String found = file.limit() == 0 ? "an empty file" : "unknown";
    throw Failure.expected(Reason.INVALID_IMAGE, "image type", found, "one of " + types);
  }

  private static boolean matches(ImageType type, ByteBuffer file) {
    return switch (type) {
      case PNG -> has(file, 0, "\211PNG\r\n\032\n");
      case JPEG -> has(file, 0, "\377\330\377");
      case WEBP -> has(file, 0, "RIFF") && has(file, 8, "WEBP");
      case AVIF -> AvifBoxes.isAvif(file);
      case KTX2 -> Ktx2File.matches(file);
      case GIF -> has(file, 0, "GIF87a") || has(file, 0, "GIF89a");
      case BMP -> has(file, 0, "BM") && has(file, 15, "\0\0\0");
      case PSD -> has(file, 0, "8BPS");
      case TIFF -> has(file, 0, "II*\0") || has(file, 0, "MM\0*");
      case DDS -> has(file, 0, "DDS ");
      case HDR -> has(file, 0, "#?");
      case EXR -> has(file, 0, "v/1\1");
      // TGA has no signature, so it is tried last.
      case TGA -> StbDecoder.looksLikeTga(file);
    };
  }

  static Decoder of(ImageType type) {
    return switch (type) {
      case PNG -> new PngDecoder();
      case JPEG -> new JpegDecoder();
      case WEBP -> new WebpDecoder();
      case AVIF -> new AvifDecoder();
      case KTX2 -> new Ktx2Decoder();
      case TIFF -> new TiffDecoder();
      case DDS -> new DdsDecoder();
      case EXR -> new ExrDecoder();
      case HDR -> new RadianceDecoder();
      case GIF, BMP, PSD, TGA -> new StbDecoder(type);
    };
  }
}
