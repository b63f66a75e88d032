package dev.framewire.server.transfer;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import java.util.ArrayList;
import java.util.List;

/** A part of one level of a texture, in texels. {@code z} counts layers, slices or faces. */
public record Box(int x, int y, int z, int width, int height, int depth) {
  public static Box of(Texture.Spec spec, int level) {
    return new Box(0, 0, 0, spec.width(level), spec.height(level), spec.depth(level));
  }

  public static Box of(Region region) {
    return new Box(region.x(), region.y(), 0, region.width(), region.height(), 1);
  }

  /** What the box covers of each of its images. */
  public Region region() {
    return new Region(x, y, width, height);
  }

  public boolean isEmpty() {
    return width == 0 || height == 0 || depth == 0;
  }

  /** The length of the tightly packed texels. */
  public long bytes(TextureFormat format) {
    return format.bytes(width, height) * depth;
  }

  /**
   * Cuts the box, in the order of its bytes, into whole images or whole rows of blocks. A band has
   * at most the given bytes, or else one row.
   */
  public List<Box> bands(TextureFormat format, int maxBytes) {
    var bands = new ArrayList<Box>();
    if (isEmpty()) {
      return bands;
    }
    int images = (int) Math.max(1, maxBytes / format.bytes(width, height));
    long blockRows = Math.max(1, maxBytes / format.bytes(width, 1));
    int rows = (int) Math.min(height, blockRows * format.blockHeight());
    for (int image = 0; image < depth; image += images) {
      for (int row = 0; row < height; row += rows) {
        int bandHeight = Math.min(rows, height - row);
        bands.add(
            new Box(x, y + row, z + image, width, bandHeight, Math.min(images, depth - image)));
      }
    }
    return bands;
  }

  @Override
  public String toString() {
    return width + "x" + height + "x" + depth + " at " + x + "," + y + "," + z;
  }
}
