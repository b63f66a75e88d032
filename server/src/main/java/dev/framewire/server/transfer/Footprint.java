package dev.framewire.server.transfer;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.PixelRows;
import dev.framewire.server.gl.TextureFormat;
import java.nio.ByteBuffer;

/**
 * Where a {@link PixelLayout} puts the texels of a box, in bytes. Rows rise and never overlap.
 *
 * @param start the offset of the first texel
 * @param extent the offset after the last texel, or 0 for an empty box
 */
public record Footprint(
    TextureFormat format,
    Box box,
    PixelLayout layout,
    long start,
    long rowStride,
    long imageStride,
    long extent) {

  /** Takes texels that are contiguous both in a layout and when tightly packed. */
  public interface RunVisitor {
    void visit(long offset, ByteBuffer texels);
  }

  /** Takes one image of a box, and its place in a buffer. */
  public interface ImageVisitor {
    void visit(int layer, Region region, PixelRows rows);
  }

  public static Footprint tight(TextureFormat format, Box box) {
    return PixelLayout.TIGHT.place(format, box);
  }

  /**
   * Pairs the tightly packed bytes of one of the box's {@linkplain Box#bands bands} with offsets.
   */
  public void forEachRun(Box band, ByteBuffer tight, RunVisitor visitor) {
    if (extent - start == box.bytes(format)) {
      visitor.visit(offsetOf(band.x(), band.y(), band.z()), tight);
      return;
    }
    int rowBytes = (int) format.bytes(band.width(), 1);
    int next = 0;
    for (int z = band.z(); z < band.z() + band.depth(); z++) {
      for (int y = band.y(); y < band.y() + band.height(); y++) {
        visitor.visit(offsetOf(band.x(), y, z), tight.slice(next, rowBytes));
        next += rowBytes;
      }
    }
  }

  /** Locates each image of a part of the box, in a buffer that has passed the bounds check. */
  public void forEachImage(Box part, Buffer buffer, long offset, ImageVisitor visitor) {
    // One row needs no stride, and a driver's 32-bit arithmetic might overflow on it.
    int rowLength = part.height() == 1 ? 0 : Math.max(layout.rowLength(), box.width());
    for (int z = part.z(); z < part.z() + part.depth(); z++) {
      long first = offset + offsetOf(part.x(), part.y(), z);
      visitor.visit(z, part.region(), new PixelRows(buffer, first, rowLength, layout.alignment()));
    }
  }

  private long offsetOf(int x, int y, int z) {
    return start
        + (z - box.z()) * imageStride
        + format.rows(y - box.y()) * rowStride
        + format.bytes(x - box.x(), 1);
  }
}
