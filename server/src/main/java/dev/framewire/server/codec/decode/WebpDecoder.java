package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.SystemLibrary;
import dev.framewire.server.codec.texture.Mipmaps;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/**
 * Reads still WebP files (RFC 9649) through libwebp. The offsets are those of WebPDecoderConfig,
 * which is padded and has not moved since version 0.5.
 */
final class WebpDecoder implements Decoder {
  private static final SystemLibrary LIB = SystemLibrary.WEBP;
  private static final int ABI_VERSION = 0x0208;
  private static final int CONFIG_BYTES = 512;
  private static final int OUTPUT_COLORSPACE = 40;
  private static final int OUTPUT_WIDTH = 44;
  private static final int OUTPUT_HEIGHT = 48;
  private static final int OUTPUT_IS_EXTERNAL = 52;
  private static final int OUTPUT_RGBA = 56;
  private static final int OUTPUT_STRIDE = 64;
  private static final int OUTPUT_SIZE = 72;
  private static final int USE_SCALING = 188;
  private static final int SCALED_WIDTH = 192;
  private static final int SCALED_HEIGHT = 196;
  private static final int MODE_RGBA = 1;
  private static final int STATUS_NOT_ENOUGH_DATA = 7;

  @Override
  public Images.Header probe(ByteBuffer file) {
    if (ImageType.has(file, 12, "VP8X")) {
      if ((file.get(20) & 2) != 0) {
        throw ImageType.WEBP.unsupported("animation");
      }
      return Images.Header.of(
          ImageType.WEBP,
          (file.getInt(23) >>> 8) + 1,
          (file.getInt(26) >>> 8) + 1,
          (file.get(20) & 16) != 0);
    }
    if (ImageType.has(file, 12, "VP8L")) {
      int bits = file.getInt(21);
      return Images.Header.of(
          ImageType.WEBP, (bits & 0x3fff) + 1, (bits >> 14 & 0x3fff) + 1, (bits >> 28 & 1) != 0);
    }
    if (ImageType.has(file, 12, "VP8 ")) {
      return Images.Header.of(
          ImageType.WEBP, file.getShort(26) & 0x3fff, file.getShort(28) & 0x3fff, false);
    }
    throw ImageType.WEBP.corrupt("it has no picture chunk");
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    // libwebp's scaler multiplies by alpha, which loses whatever transparent texels hold.
    int scale = header.hasAlpha() ? 0 : target.roughHalvings();
    target.whole(
        Mipmaps.side(header.width(), scale),
        Mipmaps.side(header.height(), scale),
        pixels -> decompress(file, scale > 0, pixels));
  }

  private static void decompress(ByteBuffer file, boolean scaled, Pixels pixels) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      ByteBuffer config = stack.calloc(8, CONFIG_BYTES);
      long address = MemoryUtil.memAddress(config);
      if (LIB.callInt("WebPInitDecoderConfigInternal", address, ABI_VERSION) == 0) {
        throw new IllegalStateException("libwebp has an unknown ABI");
      }
      config
          .putInt(OUTPUT_COLORSPACE, MODE_RGBA)
          // 2 says that the memory may be slow to read, as a mapping is.
          .putInt(OUTPUT_IS_EXTERNAL, 2)
          .putLong(OUTPUT_RGBA, pixels.address())
          .putInt(OUTPUT_STRIDE, pixels.stride())
          .putLong(OUTPUT_SIZE, (long) pixels.stride() * pixels.height())
          .putInt(USE_SCALING, scaled ? 1 : 0)
          .putInt(SCALED_WIDTH, pixels.width())
          .putInt(SCALED_HEIGHT, pixels.height());
      int status = LIB.callInt("WebPDecode", MemoryUtil.memAddress(file), file.limit(), address);
      if (status == STATUS_NOT_ENOUGH_DATA) {
        throw ImageType.WEBP.truncated();
      }
      if (status != 0
          || config.getInt(OUTPUT_WIDTH) != pixels.width()
          || config.getInt(OUTPUT_HEIGHT) != pixels.height()) {
        throw ImageType.WEBP.corrupt("its data is not valid (libwebp status " + status + ")");
      }
    }
  }
}
