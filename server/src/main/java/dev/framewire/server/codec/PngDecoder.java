package dev.framewire.server.codec;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.lwjgl.util.spng.SPNG;

/** Reads PNG files. */
final class PngDecoder implements Decoder {
  static final int IDAT = 0x49444154;
  private static final int TRNS = 0x74524e53;

  @Override
  public Images.Header probe(ByteBuffer file) {
    ByteBuffer png = file.duplicate();
    if (!ImageType.has(png, 12, "IHDR")) {
      throw ImageType.PNG.corrupt("it does not start with a header chunk");
    }
    boolean hasAlpha = (png.get(25) & 4) != 0;
    for (int at = 8; png.getInt(at + 4) != IDAT; at = nextChunk(png, at)) {
      hasAlpha |= png.getInt(at + 4) == TRNS;
    }
    return ImageType.PNG.header(png.getInt(16), png.getInt(20), hasAlpha);
  }

  static int nextChunk(ByteBuffer png, int at) {
    return at + 12 + Objects.checkIndex(png.getInt(at), png.limit() - at - 11);
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, Target target) {
    long context = SPNG.spng_ctx_new(0);
    if (context == 0) {
      throw new OutOfMemoryError("spng_ctx_new");
    }
    try {
      check(SPNG.spng_set_png_buffer(context, file));
      target.whole(
          header.width(),
          header.height(),
          pixels ->
              check(
                  SPNG.nspng_decode_image(
                      context,
                      pixels.address(),
                      4 * header.texels(),
                      SPNG.SPNG_FMT_RGBA8,
                      SPNG.SPNG_DECODE_TRNS)));
    } finally {
      SPNG.spng_ctx_free(context);
    }
  }

  private static void check(int status) {
    if (status != 0) {
      throw ImageType.PNG.corrupt(String.valueOf(SPNG.spng_strerror(status)));
    }
  }
}
