package dev.framewire.server.codec.texture;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.ktx.KTX;
import org.lwjgl.util.ktx.ktxTexture2;

/**
 * Turns KTX2 files that hold Basis Universal data into a device's compressed blocks. Thread-safe.
 * Buffers do not move, and bad data is a {@link Failure}.
 */
public final class Ktx2 {
  /** Formats with 16 bytes for each block of 4x4 RGBA texels. */
  public enum Blocks {
    BC7,
    BC3,
    ETC2,
    ASTC
  }

  /** One mip level. Its blocks are valid until its {@link Levels} are closed. */
  public record Level(int width, int height, ByteBuffer blocks) {}

  /** Mip levels in native memory, the largest first. They may stop short of 1x1. */
  public static final class Levels implements AutoCloseable {
    private final List<Level> levels = new ArrayList<>();
    private @Nullable ktxTexture2 texture;

    private Levels(ktxTexture2 texture) {
      this.texture = texture;
    }

    public List<Level> levels() {
      return List.copyOf(levels);
    }

    @Override
    public void close() {
      if (texture != null) {
        KTX.ktxTexture2_Destroy(texture);
        texture = null;
        levels.clear();
      }
    }
  }

  /** libktx builds its tables in its first transcode, with no lock of its own. */
  private static boolean tablesBuilt;

  private Ktx2() {}

  /** How many mip levels {@link #transcode} can give: 0 for an image that is not KTX2. */
  public static int levels(ByteBuffer encoded) {
    return Ktx2File.matches(encoded.slice())
        ? ImageType.KTX2.read(encoded, file -> new Ktx2File(file).levels())
        : 0;
  }

  /** Transcodes the file's levels from {@code shrink} on, or its last if it has too few. */
  public static Levels transcode(ByteBuffer encoded, int shrink, Blocks blocks) {
    int format =
        switch (blocks) {
          case BC7 -> KTX.KTX_TTF_BC7_RGBA;
          case BC3 -> KTX.KTX_TTF_BC3_RGBA;
          case ETC2 -> KTX.KTX_TTF_ETC2_RGBA;
          case ASTC -> KTX.KTX_TTF_ASTC_LDR_4x4_RGBA;
        };
    if (!Ktx2File.matches(encoded.slice())) {
      throw new Failure(Reason.INVALID_IMAGE, "the image is not a KTX2 file");
    }
    return ImageType.KTX2.read(
        encoded,
        file -> {
          var container = new Ktx2File(file);
          ImageType.checkDecodable(container.width(0), container.height(0), shrink);
          int first = Math.min(shrink, container.levels() - 1);
          return transcode(container, first, container.levels() - first, format);
        });
  }

  public static Levels transcode(Ktx2File file, int first, int count, int format) {
    // The transcoder counts bytes in 32 bits.
    NativeBytes.checkSize(4 * file.blockBytes(first));
    try (MemoryStack stack = MemoryStack.stackPush();
        NativeBytes excerpt = file.excerpt(first, count)) {
      PointerBuffer result = stack.mallocPointer(1);
      check(KTX.ktxTexture2_CreateFromMemory(excerpt.buffer(), 0, result));
      ktxTexture2 texture = ktxTexture2.create(result.get(0));
      var levels = new Levels(texture);
      try {
        check(KTX.nktxTexture2_LoadImageData(texture.address(), 0, 0));
        check(transcodeBasis(texture, format));
        long data = MemoryUtil.memGetAddress(texture.address() + ktxTexture2.PDATA);
        for (int i = 0; i < count; i++) {
          check(KTX.ktxTexture2_GetImageOffset(texture, i, 0, 0, result));
          int size = (int) KTX.ktxTexture2_GetImageSize(texture, i);
          ByteBuffer blocks = MemoryUtil.memByteBuffer(data + result.get(0), size);
          levels.levels.add(new Level(file.width(first + i), file.height(first + i), blocks));
        }
        return levels;
      } catch (RuntimeException e) {
        levels.close();
        throw e;
      }
    }
  }

  private static int transcodeBasis(ktxTexture2 texture, int format) {
    synchronized (Ktx2.class) {
      if (!tablesBuilt) {
        int status = KTX.ktxTexture2_TranscodeBasis(texture, format, 0);
        tablesBuilt = status == KTX.KTX_SUCCESS;
        return status;
      }
    }
    return KTX.ktxTexture2_TranscodeBasis(texture, format, 0);
  }

  private static void check(int status) {
    if (status != KTX.KTX_SUCCESS) {
      throw ImageType.KTX2.corrupt(String.valueOf(KTX.ktxErrorString(status)));
    }
  }
}
