package dev.framewire.server.transfer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.gl.PixelRows;
import dev.framewire.server.gl.TextureFormat;

/**
 * OpenGL's pixel store, for packing and unpacking alike. The protocol's {@code PixelLayout}
 * explains each part. Always valid.
 *
 * @param rowLength 0 for the width
 * @param imageHeight 0 for the height
 */
public record PixelLayout(
    int alignment, int rowLength, int imageHeight, int skipPixels, int skipRows, int skipImages) {

  public static final PixelLayout TIGHT = new PixelLayout(1, 0, 0, 0, 0, 0);

  public PixelLayout {
    if (alignment != 1 && alignment != 2 && alignment != 4 && alignment != 8) {
      throw Failure.invalid("alignment", alignment, "1, 2, 4 or 8");
    }
    Bounds.checkNotNegative("row_length", rowLength);
    Bounds.checkNotNegative("image_height", imageHeight);
    Bounds.checkNotNegative("skip_pixels", skipPixels);
    Bounds.checkNotNegative("skip_rows", skipRows);
    Bounds.checkNotNegative("skip_images", skipImages);
  }

  /** Works out where the texels of a box lie. The box has passed {@link Bounds#checkBox}. */
  public Footprint place(TextureFormat format, Box box) {
    if (format.isCompressed() && !equals(TIGHT)) {
      throw Failure.invalid("layout", "set", "none, as compressed blocks are tightly packed");
    }
    if (rowLength != 0 && rowLength < box.width()) {
      throw Failure.invalid("row_length", rowLength, "at least the width, " + box.width());
    }
    if (imageHeight != 0 && imageHeight < box.height()) {
      throw Failure.invalid("image_height", imageHeight, "at least the height, " + box.height());
    }
    long row = PixelRows.stride(format, rowLength == 0 ? box.width() : rowLength, alignment);
    // Without a second image the distance to it plays no part, and must not overflow.
    int imageRows = imageHeight == 0 ? format.rows(box.height()) : imageHeight;
    try {
      long image = box.depth() > 1 || skipImages > 0 ? Math.multiplyExact(row, imageRows) : 0;
      long start = span(skipImages, image, skipRows, row, format.bytes(skipPixels, 1));
      long length =
          span(
              box.depth() - 1,
              image,
              format.rows(box.height()) - 1,
              row,
              format.bytes(box.width(), 1));
      long extent = box.isEmpty() ? 0 : Math.addExact(start, length);
      return new Footprint(format, box, this, start, row, image, extent);
    } catch (ArithmeticException e) {
      throw Failure.expected(
          Reason.OUT_OF_BOUNDS,
          "layout",
          "reaches past byte 2^63",
          "an extent that memory can hold");
    }
  }

  private static long span(int images, long image, int rows, long row, long bytes) {
    long whole = Math.addExact(Math.multiplyExact(image, images), Math.multiplyExact(row, rows));
    return Math.addExact(whole, bytes);
  }
}
