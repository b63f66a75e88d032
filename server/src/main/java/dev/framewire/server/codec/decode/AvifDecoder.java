package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.Decoder;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.SystemLibrary;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/**
 * Reads AVIF files through libavif. Its structures change with each of versions 0.9, 0.11 and 1.0,
 * so the library allocates and fills them, and fields that move are found by their known values.
 */
final class AvifDecoder implements Decoder {
  private static final SystemLibrary LIB = SystemLibrary.AVIF;

  /** Both avifImage and avifRGBImage start with these. */
  private static final int WIDTH = 0;

  private static final int HEIGHT = 4;
  private static final int DEPTH = 8;

  private static final int RGB_IMAGE_BYTES = 256;
  private static final int DECODER_SETTINGS_BYTES = 48;
  private static final int DEFAULT_SIZE_LIMIT = 16384 * 16384;

  @Override
  public Images.Header probe(ByteBuffer file) {
    return AvifBoxes.header(file);
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    long image = LIB.create("avifImageCreateEmpty");
    try {
      read(file, header, image);
      if (MemoryUtil.memGetInt(image + WIDTH) != header.width()
          || MemoryUtil.memGetInt(image + HEIGHT) != header.height()) {
        throw ImageType.AVIF.corrupt("its picture does not have the size that it states");
      }
      convert(image, header, target);
    } finally {
      LIB.call("avifImageDestroy", image);
    }
  }

  private static void read(ByteBuffer file, Images.Header header, long image) {
    long decoder = LIB.create("avifDecoderCreate");
    try {
      // The AV1 stream has a size of its own, which must not get round the caller's limits.
      int limit = (int) Math.min(DEFAULT_SIZE_LIMIT, 4 * header.texels() + (1 << 22));
      for (long at = decoder; at < decoder + DECODER_SETTINGS_BYTES; at += 4) {
        if (MemoryUtil.memGetInt(at) == DEFAULT_SIZE_LIMIT) {
          MemoryUtil.memPutInt(at, limit);
        }
      }
      long data = MemoryUtil.memAddress(file);
      check(LIB.callInt("avifDecoderReadMemory", decoder, image, data, file.limit()));
    } finally {
      LIB.call("avifDecoderDestroy", decoder);
    }
  }

  private static void convert(long image, Images.Header header, DecodeTarget target) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      long rgb = stack.ncalloc(8, 1, RGB_IMAGE_BYTES);
      LIB.call("avifRGBImageSetDefaults", rgb, image);
      MemoryUtil.memPutInt(rgb + DEPTH, 8);
      LIB.call("avifRGBImageAllocatePixels", rgb);
      try {
        Pixels pixels = pixels(rgb, header.width(), header.height());
        check(LIB.callInt("avifImageYUVToRGB", image, rgb));
        target.copy(pixels);
      } finally {
        LIB.call("avifRGBImageFreePixels", rgb);
      }
    }
  }

  /** The structure ends with a pointer and the row length, after a varying number of flags. */
  static Pixels pixels(long rgb, int width, int height) {
    int stride = 4 * width;
    for (long at = rgb + RGB_IMAGE_BYTES - 16; at > rgb + DEPTH; at -= 8) {
      if (MemoryUtil.memGetInt(at + 8) == stride && MemoryUtil.memGetLong(at) != 0) {
        return new Pixels(MemoryUtil.memGetLong(at), width, height, stride);
      }
    }
    throw new OutOfMemoryError("avifRGBImageAllocatePixels");
  }

  private static void check(int result) {
    if (result != 0) {
      throw ImageType.AVIF.corrupt(LIB.callText("avifResultToString", result));
    }
  }
}
