package dev.framewire.server.transfer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;

/**
 * The error rules of ARB_pixel_buffer_object and NV_copy_buffer, and of the texture commands that
 * they extend. They run before GL sees a command, and no value makes them overflow.
 */
public final class Bounds {
  private Bounds() {}

  public static void checkNotNegative(String field, long value) {
    if (value < 0) {
      throw Failure.expected(Reason.NEGATIVE_RANGE, field, value, "0 or more");
    }
  }

  /**
   * Checks an access to a buffer.
   *
   * @param field {@code source}, {@code destination} and so on, for the error
   * @param datum what the offset must be a multiple of
   */
  public static void checkRange(String field, long offset, long size, int datum, long capacity) {
    checkNotNegative(field + ".offset", offset);
    checkNotNegative("size", size);
    if (offset % datum != 0) {
      throw Failure.expected(
          Reason.MISALIGNED, field + ".offset", offset, "a multiple of " + datum);
    }
    if (size > capacity - offset) {
      throw Failure.expected(
          Reason.OUT_OF_BOUNDS,
          field,
          size + " bytes at offset " + offset,
          "within the buffer's " + capacity + " bytes");
    }
  }

  /** Checks a pack or an unpack. */
  public static void checkPixels(String field, long offset, Footprint pixels, long capacity) {
    checkRange(field, offset, pixels.extent(), pixels.format().datumBytes(), capacity);
  }

  /** Checks a copy within one buffer, whose ranges have passed {@link #checkRange}. */
  public static void checkApart(long source, long destination, long size) {
    if (Math.abs(source - destination) < size) {
      throw Failure.expected(
          Reason.OVERLAPPING_COPY,
          "destination.offset",
          destination,
          "at least " + size + " bytes from the source's, " + source);
    }
  }

  /** Checks the length of a write's data. Only a layout lets there be more than the texels need. */
  public static void checkData(long size, Footprint pixels) {
    boolean exact = pixels.layout().equals(PixelLayout.TIGHT);
    if (exact ? size != pixels.extent() : size < pixels.extent()) {
      throw Failure.expected(
          Reason.SIZE_MISMATCH,
          "data_size",
          size,
          (exact ? "" : "at least ")
              + pixels.extent()
              + " for "
              + pixels.format()
              + ", "
              + pixels.box());
    }
  }

  public static void checkLevel(Texture.Spec spec, int level) {
    checkNotNegative("level", level);
    if (level >= spec.levels()) {
      throw Failure.expected(Reason.OUT_OF_BOUNDS, "level", level, "0 to " + (spec.levels() - 1));
    }
  }

  /** Checks that a box lies in a whole level or frame, and on its blocks' boundaries. */
  public static void checkBox(String field, Box box, Box whole, TextureFormat format) {
    if ((box.x() | box.y() | box.z() | box.width() | box.height() | box.depth()) < 0) {
      throw Failure.expected(Reason.NEGATIVE_RANGE, field, box, "no negative number");
    }
    if (box.width() > whole.width() - box.x()
        || box.height() > whole.height() - box.y()
        || box.depth() > whole.depth() - box.z()) {
      throw Failure.expected(Reason.OUT_OF_BOUNDS, field, box, "within " + whole);
    }
    if (!isOnBlocks(box.x(), box.width(), whole.width(), format.blockWidth())
        || !isOnBlocks(box.y(), box.height(), whole.height(), format.blockHeight())) {
      throw Failure.expected(
          Reason.MISALIGNED,
          field,
          box,
          "whole blocks of " + format.blockWidth() + "x" + format.blockHeight());
    }
  }

  private static boolean isOnBlocks(int start, int length, int edge, int block) {
    return start % block == 0 && (length % block == 0 || start + length == edge);
  }
}
