package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.SystemLibrary;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/**
 * Reads AVIF files through libavif. Its structures change with its soname, so the library allocates
 * and fills them, and each soname has its own offsets here. A library that does not match them is
 * refused.
 */
final class AvifDecoder implements Decoder {
  private static final SystemLibrary LIB = SystemLibrary.AVIF;

  /** Both avifImage and avifRGBImage start with these. */
  private static final int WIDTH = 0;

  private static final int HEIGHT = 4;
  private static final int DEPTH = 8;

  private static final int RGB_IMAGE_BYTES = 256;
  private static final int DEFAULT_SIZE_LIMIT = 16384 * 16384;

  /** The offsets of avifDecoder.imageSizeLimit and avifRGBImage.pixels, which rowBytes follows. */
  record Layout(int sizeLimit, int pixels) {
    static Layout of(String soname) {
      return switch (soname) {
        case "libavif.so.13" -> new Layout(24, 32);
        case "libavif.so.14" -> new Layout(28, 32);
        case "libavif.so.15" -> new Layout(28, 40);
        case "libavif.so.16" -> new Layout(28, 48);
        default -> throw unknownLayout();
      };
    }
  }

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
      limitSize(decoder, Layout.of(LIB.soname()), limit);
      long data = MemoryUtil.memAddress(file);
      check(LIB.callInt("avifDecoderReadMemory", decoder, image, data, file.limit()));
    } finally {
      LIB.call("avifDecoderDestroy", decoder);
    }
  }

  static void limitSize(long decoder, Layout layout, int texels) {
    if (MemoryUtil.memGetInt(decoder + layout.sizeLimit()) != DEFAULT_SIZE_LIMIT) {
      throw unknownLayout();
    }
    MemoryUtil.memPutInt(decoder + layout.sizeLimit(), texels);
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

  static Pixels pixels(long rgb, int width, int height) {
    long field = rgb + Layout.of(LIB.soname()).pixels();
    if (MemoryUtil.memGetLong(field) == 0) {
      throw new OutOfMemoryError("avifRGBImageAllocatePixels");
    }
    if (MemoryUtil.memGetInt(field + Long.BYTES) != 4 * width) {
      throw unknownLayout();
    }
    return new Pixels(MemoryUtil.memGetLong(field), width, height, 4 * width);
  }

  private static Failure unknownLayout() {
    return new Failure(
        Reason.UNSUPPORTED_FEATURE,
        "AVIF is off: the server's libavif has structures that Framewire does not know");
  }

  private static void check(int result) {
    if (result != 0) {
      throw ImageType.AVIF.corrupt(LIB.callText("avifResultToString", result));
    }
  }
}
