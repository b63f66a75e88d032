package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.codec.ffi.SystemLibrary;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/**
 * Calls libwebp's encoder. The offsets are those of webp/encode.h, whose structures are padded and
 * have not moved since version 0.5.
 */
final class WebpEncoder {
  static final int LOSSLESS = 100;

  private static final SystemLibrary LIB = SystemLibrary.WEBP;
  private static final int ABI_VERSION = 0x020e;
  private static final int STRUCT_BYTES = 512;

  private static final int CONFIG_LOSSLESS = 0;
  private static final int CONFIG_QUALITY = 4;
  private static final int CONFIG_METHOD = 8;
  private static final int CONFIG_SEGMENTS = 24;
  private static final int CONFIG_SNS_STRENGTH = 28;
  private static final int CONFIG_FILTER_STRENGTH = 32;
  private static final int CONFIG_FILTER_TYPE = 40;
  private static final int CONFIG_ALPHA_QUALITY = 56;
  private static final int CONFIG_PASS = 60;
  private static final int CONFIG_NEAR_LOSSLESS = 92;
  private static final int CONFIG_EXACT = 96;
  private static final int CONFIG_QMAX = 112;

  private static final int PICTURE_USE_ARGB = 0;
  private static final int PICTURE_WIDTH = 8;
  private static final int PICTURE_HEIGHT = 12;
  private static final int PICTURE_WRITER = 96;
  private static final int PICTURE_CUSTOM_PTR = 104;
  private static final int PICTURE_ERROR_CODE = 136;
  private static final int ERROR_PARTITION0_OVERFLOW = 6;

  private WebpEncoder() {}

  /** A whole file, which the caller closes. In a lossy one, alpha is not compressed. */
  static NativeBytes encode(Pixels pixels, int quality) {
    return NativeBytes.withCapacity(0).filledBy(out -> compress(pixels, quality, out));
  }

  private static void compress(Pixels pixels, int quality, NativeBytes out) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      ByteBuffer picture = stack.calloc(8, STRUCT_BYTES);
      long address = MemoryUtil.memAddress(picture);
      long writer = stack.ncalloc(8, 1, STRUCT_BYTES);
      if (LIB.callInt("WebPPictureInitInternal", address, ABI_VERSION) == 0) {
        throw new IllegalStateException("libwebp has an unknown ABI");
      }
      picture
          .putInt(PICTURE_USE_ARGB, quality == LOSSLESS ? 1 : 0)
          .putInt(PICTURE_WIDTH, pixels.width())
          .putInt(PICTURE_HEIGHT, pixels.height())
          .putLong(PICTURE_WRITER, LIB.address("WebPMemoryWrite"))
          .putLong(PICTURE_CUSTOM_PTR, writer);
      try {
        if (LIB.callInt("WebPPictureImportRGBA", address, pixels.address(), pixels.stride()) == 0
            || LIB.callInt("WebPEncode", config(stack, quality), address) == 0) {
          throw failure(picture.getInt(PICTURE_ERROR_CODE));
        }
        out.append(MemoryUtil.memGetLong(writer), MemoryUtil.memGetLong(writer + 8));
      } finally {
        LIB.call("WebPPictureFree", address);
        LIB.call("WebPMemoryWriterClear", writer);
      }
    }
  }

  private static long config(MemoryStack stack, int quality) {
    boolean lossless = quality == LOSSLESS;
    // For lossless pictures, libwebp's quality is the effort spent.
    return MemoryUtil.memAddress(
        stack
            .calloc(8, STRUCT_BYTES)
            .putInt(CONFIG_LOSSLESS, lossless ? 1 : 0)
            .putFloat(CONFIG_QUALITY, lossless ? 0f : (float) quality)
            .putInt(CONFIG_METHOD, 0)
            .putInt(CONFIG_SEGMENTS, 4)
            .putInt(CONFIG_SNS_STRENGTH, 50)
            .putInt(CONFIG_FILTER_STRENGTH, 60)
            .putInt(CONFIG_FILTER_TYPE, 1)
            .putInt(CONFIG_ALPHA_QUALITY, 100)
            .putInt(CONFIG_PASS, 1)
            .putInt(CONFIG_NEAR_LOSSLESS, 100)
            .putInt(CONFIG_EXACT, lossless ? 1 : 0)
            .putInt(CONFIG_QMAX, 100));
  }

  private static Failure failure(int code) {
    return new Failure(
        Reason.LIMIT_EXCEEDED,
        code == ERROR_PARTITION0_OVERFLOW
            ? "the frame has more detail than lossy WebP can hold: use quality 100, PNG or JPEG"
            : "the frame is too large to encode as WebP (libwebp error " + code + ")");
  }
}
