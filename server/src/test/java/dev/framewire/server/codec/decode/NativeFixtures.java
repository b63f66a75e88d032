package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.SystemLibrary;
import java.nio.ByteBuffer;
import java.util.List;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.libc.LibCStdlib;
import org.lwjgl.util.ktx.KTX;
import org.lwjgl.util.ktx.ktxBasisParams;
import org.lwjgl.util.ktx.ktxTexture;
import org.lwjgl.util.ktx.ktxTexture2;
import org.lwjgl.util.ktx.ktxTextureCreateInfo;

/** Files from the encoders of the native libraries. */
final class NativeFixtures {
  private NativeFixtures() {}

  /** Stored as YCCK. Alpha becomes the black ink, where 255 is none. */
  static byte[] cmykJpeg(Picture inks) {
    SystemLibrary lib = SystemLibrary.JPEG;
    long handle = lib.create("tjInitCompress");
    try (MemoryStack stack = MemoryStack.stackPush()) {
      long source = MemoryUtil.memAddress(stack.bytes(inks.bytes()));
      long out = stack.nlong(0);
      long size = stack.nlong(0);
      int width = inks.width();
      check(
          lib.callInt(
              "tjCompress2", handle, source, width, 0, inks.height(), 11, out, size, 0, 98, 0));
      byte[] file = copy(MemoryUtil.memGetLong(out), MemoryUtil.memGetLong(size));
      lib.call("tjFree", MemoryUtil.memGetLong(out));
      return file;
    } finally {
      lib.call("tjDestroy", handle);
    }
  }

  static byte[] avif(Picture picture, int depth) {
    SystemLibrary lib = SystemLibrary.AVIF;
    long image = lib.create("avifImageCreate", picture.width(), picture.height(), depth, 1);
    long encoder = lib.create("avifEncoderCreate");
    try (MemoryStack stack = MemoryStack.stackPush()) {
      long rgb = stack.ncalloc(8, 1, 256);
      lib.call("avifRGBImageSetDefaults", rgb, image);
      MemoryUtil.memPutInt(rgb + 8, 8);
      lib.call("avifRGBImageAllocatePixels", rgb);
      Pixels pixels = AvifDecoder.pixels(rgb, picture.width(), picture.height());
      MemoryUtil.memByteBuffer(pixels.address(), 4 * picture.pixels().length).put(picture.bytes());
      check(lib.callInt("avifImageRGBToYUV", image, rgb));
      lib.call("avifRGBImageFreePixels", rgb);
      long out = stack.ncalloc(8, 2, 8);
      check(lib.callInt("avifEncoderWrite", encoder, image, out));
      byte[] file = copy(MemoryUtil.memGetLong(out), MemoryUtil.memGetLong(out + 8));
      lib.call("avifRWDataFree", out);
      return file;
    } finally {
      lib.call("avifEncoderDestroy", encoder);
      lib.call("avifImageDestroy", image);
    }
  }

  enum Basis {
    ETC1S,
    UASTC,
    UASTC_ZSTD
  }

  static byte[] ktx2(Basis basis, List<Picture> levels) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      int rgba8Srgb = 43;
      ktxTextureCreateInfo info =
          ktxTextureCreateInfo
              .calloc(stack)
              .vkFormat(rgba8Srgb)
              .baseWidth(levels.get(0).width())
              .baseHeight(levels.get(0).height())
              .baseDepth(1)
              .numDimensions(2)
              .numLevels(levels.size())
              .numLayers(1)
              .numFaces(1);
      PointerBuffer pointer = stack.mallocPointer(1);
      check(KTX.ktxTexture2_Create(info, KTX.KTX_TEXTURE_CREATE_ALLOC_STORAGE, pointer));
      ktxTexture2 texture = ktxTexture2.create(pointer.get(0));
      for (int i = 0; i < levels.size(); i++) {
        ByteBuffer level = levels.get(i).buffer();
        check(
            KTX.ktxTexture_SetImageFromMemory(
                ktxTexture.create(texture.address()), i, 0, 0, level));
      }
      if (basis == Basis.ETC1S) {
        check(KTX.ktxTexture2_CompressBasis(texture, 255));
      } else {
        ktxBasisParams params = ktxBasisParams.calloc(stack).structSize(ktxBasisParams.SIZEOF);
        check(
            KTX.ktxTexture2_CompressBasisEx(
                texture, params.codec(KTX.KTX_BASIS_CODEC_UASTC_LDR_4x4).threadCount(1)));
      }
      if (basis == Basis.UASTC_ZSTD) {
        check(KTX.ktxTexture2_DeflateZstd(texture, 3));
      }
      PointerBuffer size = stack.mallocPointer(1);
      check(KTX.ktxTexture2_WriteToMemory(texture, pointer, size));
      byte[] file = copy(pointer.get(0), size.get(0));
      LibCStdlib.nfree(pointer.get(0));
      KTX.ktxTexture2_Destroy(texture);
      return file;
    }
  }

  private static byte[] copy(long address, long size) {
    byte[] bytes = new byte[(int) size];
    MemoryUtil.memByteBuffer(address, bytes.length).get(bytes);
    return bytes;
  }

  private static void check(int status) {
    if (status != 0) {
      throw new AssertionError("the encoder's status is " + status);
    }
  }
}
