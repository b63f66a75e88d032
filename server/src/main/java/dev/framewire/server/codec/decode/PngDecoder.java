package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.RowSink;
import dev.framewire.server.codec.ffi.Deflate;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.spng.SPNG;

/**
 * Reads PNG files. Nearly all textures are plain 8-bit ones, which libdeflate and {@link
 * PngUnfilter} read in about half of spng's CPU time (119 ms against 225 ms for three large
 * textures). The rest go to spng, and so does any file with a fault, for a second opinion and a
 * precise message.
 */
final class PngDecoder implements Decoder {
  private static final int IDAT = 0x49444154;
  private static final int TRNS = 0x74524e53;
  private static final int FIRST_CHUNK = 8;
  private static final int BIT_DEPTH = 24;
  private static final int COLOR_TYPE = 25;
  private static final int INTERLACE = 28;

  /** libdeflate needs room for all scanlines at once. This much holds 4096x4096 texels. */
  private static final long MAX_SCANLINE_BYTES = 80 << 20;

  /** Text and profile chunks are compressed too, and spng inflates them. */
  private static final long MAX_METADATA_BYTES = 128 << 20;

  @Override
  public Images.Header probe(ByteBuffer file) {
    ByteBuffer png = file.duplicate().order(ByteOrder.BIG_ENDIAN);
    if (png.getInt(FIRST_CHUNK) != 13 || !ImageType.has(png, FIRST_CHUNK + 4, "IHDR")) {
      throw ImageType.PNG.corrupt("it does not start with a header chunk");
    }
    boolean hasAlpha = (png.get(COLOR_TYPE) & 4) != 0;
    for (int at = FIRST_CHUNK; png.getInt(at + 4) != IDAT; at = nextChunk(png, at)) {
      hasAlpha |= png.getInt(at + 4) == TRNS;
    }
    return Images.Header.of(
        ImageType.PNG,
        Integer.toUnsignedLong(png.getInt(16)),
        Integer.toUnsignedLong(png.getInt(20)),
        hasAlpha);
  }

  private static int nextChunk(ByteBuffer png, int at) {
    return at + 12 + Objects.checkIndex(png.getInt(at), png.limit() - at - 11);
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    if (!decodePlain(file.duplicate().order(ByteOrder.BIG_ENDIAN), header, target)) {
      decodeAny(file, header, target);
    }
  }

  private static boolean decodePlain(ByteBuffer png, Images.Header header, DecodeTarget target) {
    int channels =
        switch (png.get(COLOR_TYPE)) {
          case 0 -> header.hasAlpha() ? 0 : 1;
          case 2 -> header.hasAlpha() ? 0 : 3;
          case 4 -> 2;
          case 6 -> 4;
          default -> 0;
        };
    long lineBytes = 1 + (long) channels * header.width();
    long size = lineBytes * header.height();
    if (channels == 0
        || png.get(BIT_DEPTH) != 8
        || !ImageType.has(png, COLOR_TYPE + 1, "\0\0\0")
        || size > MAX_SCANLINE_BYTES) {
      return false;
    }
    try (NativeBytes lines = NativeBytes.withCapacity(size + PngUnfilter.OVERREAD)) {
      if (inflate(png, lines.address(), size) != size) {
        return false;
      }
      var unfilter = new PngUnfilter(header.width(), channels);
      RowSink rows = target.rows(header.width(), header.height());
      for (int y = 0; y < header.height(); y++) {
        rows.accept(unfilter.next(lines.address() + y * lineBytes));
      }
      return true;
    }
  }

  private static long inflate(ByteBuffer png, long lines, long size) {
    int at = FIRST_CHUNK;
    while (png.getInt(at + 4) != IDAT) {
      at = nextChunk(png, at);
    }
    try (NativeBytes stream = NativeBytes.withCapacity(png.limit() - at)) {
      while (at < png.limit() - 8 && png.getInt(at + 4) == IDAT) {
        int next = nextChunk(png, at);
        stream.append(MemoryUtil.memAddress(png) + at + 8, png.getInt(at));
        at = next;
      }
      return Deflate.inflate(stream.address(), stream.size(), lines, size);
    }
  }

  static void decodeAny(ByteBuffer file, Images.Header header, DecodeTarget target) {
    long context = SPNG.spng_ctx_new(0);
    if (context == 0) {
      throw new OutOfMemoryError("spng_ctx_new");
    }
    try {
      check(SPNG.spng_set_chunk_limits(context, MAX_METADATA_BYTES, MAX_METADATA_BYTES));
      check(SPNG.spng_set_png_buffer(context, file));
      if (file.get(INTERLACE) == 0) {
        readRows(context, header, target.rows(header.width(), header.height()));
      } else {
        target.whole(
            header.width(),
            header.height(),
            pixels -> start(context, pixels.address(), 4 * header.texels(), 0));
      }
    } finally {
      SPNG.spng_ctx_free(context);
    }
  }

  private static void readRows(long context, Images.Header header, RowSink rows) {
    start(context, 0, 0, SPNG.SPNG_DECODE_PROGRESSIVE);
    try (NativeBytes bytes = NativeBytes.allocate(4L * header.width())) {
      Pixels line = Pixels.of(bytes.buffer(), header.width(), 1);
      int[] row = new int[header.width()];
      for (int y = 0; y < header.height(); y++) {
        int status = SPNG.nspng_decode_row(context, bytes.address(), bytes.size());
        check(status == SPNG.SPNG_EOI ? 0 : status);
        line.read(0, row);
        rows.accept(row);
      }
    }
  }

  private static void start(long context, long out, long size, int flags) {
    check(
        SPNG.nspng_decode_image(
            context, out, size, SPNG.SPNG_FMT_RGBA8, SPNG.SPNG_DECODE_TRNS | flags));
  }

  private static void check(int status) {
    if (status != 0) {
      throw ImageType.PNG.corrupt(String.valueOf(SPNG.spng_strerror(status)));
    }
  }
}
