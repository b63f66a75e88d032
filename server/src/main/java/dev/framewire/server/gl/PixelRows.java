package dev.framewire.server.gl;

/**
 * Where the rows of one image lie in a buffer. Compressed blocks are always tightly packed.
 *
 * @param rowLength in pixels, or 0 for the image's width
 * @param alignment 1, 2, 4 or 8
 */
public record PixelRows(Buffer buffer, long offset, int rowLength, int alignment) {
  public static PixelRows tight(Buffer buffer, long offset) {
    return new PixelRows(buffer, offset, 0, 1);
  }

  /** The bytes from one row to the next. */
  public static long stride(TextureFormat format, int rowLength, int alignment) {
    return (format.bytes(rowLength, 1) + alignment - 1) / alignment * alignment;
  }

  long stride(TextureFormat format, int width) {
    return stride(format, rowLength == 0 ? width : rowLength, alignment);
  }
}
