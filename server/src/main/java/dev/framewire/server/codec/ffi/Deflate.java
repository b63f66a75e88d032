package dev.framewire.server.codec.ffi;

import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/** Whole zlib streams through libdeflate, which is two to three times as fast as zlib. */
public final class Deflate {
  private static final SystemLibrary LIB = SystemLibrary.DEFLATE;
  private static final int FASTEST = 1;

  private Deflate() {}

  /** Appends a zlib stream. */
  public static void compress(NativeBytes source, NativeBytes out) {
    long compressor = LIB.create("libdeflate_alloc_compressor", FASTEST);
    try {
      long bound = LIB.call("libdeflate_zlib_compress_bound", compressor, source.size());
      long target = out.reserve(bound);
      out.advance(
          LIB.call(
              "libdeflate_zlib_compress",
              compressor,
              source.address(),
              source.size(),
              target,
              bound));
    } finally {
      LIB.call("libdeflate_free_compressor", compressor);
    }
  }

  /** Inflates a zlib stream, and returns its length: -1 if it is corrupt or does not fit. */
  public static long inflate(long source, long sourceSize, long target, long targetSize) {
    long inflater = LIB.create("libdeflate_alloc_decompressor");
    try (MemoryStack stack = MemoryStack.stackPush()) {
      long length = stack.nlong(0);
      int status =
          LIB.callInt(
              "libdeflate_zlib_decompress",
              inflater,
              source,
              sourceSize,
              target,
              targetSize,
              length);
      return status == 0 ? MemoryUtil.memGetLong(length) : -1;
    } finally {
      LIB.call("libdeflate_free_decompressor", inflater);
    }
  }
}
