package dev.framewire.server.engine.frame;

import dev.framewire.server.base.Region;
import java.util.ArrayList;
import java.util.List;

/**
 * Whole rows of a frame that are drawn and read back together.
 *
 * @param tiles side by side: each is one drawing
 * @param bands one below the other: each is one pack buffer
 * @param pixelBytes 4, or 8 for linear colour, which is read back as two RGBA8 texels a pixel
 */
public record TileRow(List<Region> tiles, List<Region> bands, int pixelBytes) {
  /** A larger frame is drawn in tiles, which bounds the memory of its targets. */
  public static final int MAX_PIXELS = 4096 * 2304;

  private static final int TILE_SIDE = 2048;

  /** A 1080p frame is one band. */
  private static final int BAND_PIXELS = 2048 * 1088;

  /** Encoders work on blocks of up to this many rows. */
  private static final int ROW_STEP = 16;

  /** The rows of tiles that cover a region, from the top. */
  static List<TileRow> cut(Region region, int maxTargetSize, int pixelBytes) {
    int width = region.width();
    int height = region.height();
    if (width == 0 || height == 0) {
      return List.of();
    }
    int longest = longestSide(maxTargetSize);
    boolean whole = (long) width * height <= MAX_PIXELS && Math.max(width, height) <= longest;
    // A renderer adds a margin around a tile.
    int side = Math.min(TILE_SIDE, longest / 2);
    int tileWidth = whole ? width : side;
    int rowHeight = whole ? height : inSteps(Math.min(side, MAX_PIXELS / width));
    int bandRows = (long) width * height <= BAND_PIXELS ? height : inSteps(BAND_PIXELS / width);
    List<TileRow> rowsOfTiles = new ArrayList<>();
    for (int top = 0; top < height; top += rowHeight) {
      int rows = Math.min(rowHeight, height - top);
      List<Region> tiles = new ArrayList<>();
      for (int x = 0; x < width; x += tileWidth) {
        tiles.add(
            new Region(region.x() + x, region.y() + top, Math.min(tileWidth, width - x), rows));
      }
      List<Region> bands = new ArrayList<>();
      for (int y = 0; y < rows; y += bandRows) {
        bands.add(
            new Region(region.x(), region.y() + top + y, width, Math.min(bandRows, rows - y)));
      }
      rowsOfTiles.add(new TileRow(tiles, bands, pixelBytes));
    }
    return rowsOfTiles;
  }

  /** A region of four-byte pixels that is small enough for one drawing and one pack buffer. */
  public static TileRow single(Region region) {
    return new TileRow(List.of(region), List.of(region), 4);
  }

  /**
   * The longest side of a frame that is drawn in one piece, with up to two samples across a pixel.
   */
  public static int longestSide(int maxTargetSize) {
    return maxTargetSize / 2;
  }

  int bytes(Region region) {
    return pixelBytes * region.width() * region.height();
  }

  public int bytes() {
    return bands.stream().mapToInt(this::bytes).sum();
  }

  private static int inSteps(int rows) {
    return Math.max(1, rows / ROW_STEP) * ROW_STEP;
  }
}
