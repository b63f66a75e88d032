package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.encode.Tiles;
import dev.framewire.server.scene.View;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tracks the quality at which a client has each tile, to decide which rectangles to send. */
final class TileGrid {
  /** Above every lossy quality. */
  static final int LOSSLESS = 101;

  /** A multiple of JPEG's and WebP's blocks. */
  private static final int SIDE = 64;

  private final int width;
  private final int height;
  private final int columns;
  private final long[] hashes;

  /** By tile: the quality at which the client has its present pixels, or 0 if it has others. */
  private final byte[] qualities;

  TileGrid(int width, int height) {
    this.width = width;
    this.height = height;
    columns = tiles(width);
    hashes = new long[columns * tiles(height)];
    qualities = new byte[hashes.length];
  }

  boolean fits(View view) {
    return view.width() == width && view.height() == height;
  }

  /** Takes a new picture. A tile that differs from the last one's must then be sent again. */
  void update(ByteBuffer picture) {
    for (int i = 0; i < hashes.length; i++) {
      long hash = Tiles.hash(picture, width, pixels(new Region(i % columns, i / columns, 1, 1)));
      if (hash != hashes[i]) {
        hashes[i] = hash;
        qualities[i] = 0;
      }
    }
  }

  /** The tiles that the client does not have at this quality, as runs within rows, from the top. */
  List<Region> runsBelow(int quality) {
    List<Region> runs = new ArrayList<>();
    for (int i = 0; i < qualities.length; i++) {
      int first = i;
      if (qualities[i] < quality) {
        while ((i + 1) % columns != 0 && qualities[i + 1] < quality) {
          i++;
        }
        runs.add(pixels(new Region(first % columns, first / columns, i - first + 1, 1)));
      }
    }
    return runs;
  }

  /** Notes that a rectangle of whole tiles is on its way. */
  void sent(Region region, int quality) {
    for (int row = region.y() / SIDE; row < tiles(region.y() + region.height()); row++) {
      int start = row * columns;
      Arrays.fill(
          qualities,
          start + region.x() / SIDE,
          start + tiles(region.x() + region.width()),
          (byte) quality);
    }
  }

  /** Joins runs that lie exactly below each other. */
  static List<Region> stack(List<Region> runs) {
    List<Region> stacked = new ArrayList<>();
    Map<Region, Integer> byNextRow = new HashMap<>();
    for (Region run : runs) {
      Integer above = byNextRow.remove(new Region(run.x(), run.y(), run.width(), 0));
      int index = above == null ? stacked.size() : above;
      if (above == null) {
        stacked.add(run);
      } else {
        stacked.set(index, union(stacked.get(index), run));
      }
      byNextRow.put(new Region(run.x(), run.y() + run.height(), run.width(), 0), index);
    }
    return stacked;
  }

  /**
   * As {@link #stack}, but gives one rectangle around them all if they fill most of it. Each image
   * file has headers to send and a decoder to start, which cost more than a few unchanged tiles.
   */
  static List<Region> gather(List<Region> runs) {
    long changed = runs.stream().mapToLong(TileGrid::area).sum();
    return runs.stream()
        .reduce(TileGrid::union)
        .filter(around -> area(around) <= 2 * changed)
        .map(List::of)
        .orElseGet(() -> stack(runs));
  }

  private Region pixels(Region tiles) {
    int x = SIDE * tiles.x();
    int y = SIDE * tiles.y();
    return new Region(
        x,
        y,
        Math.min(SIDE * tiles.width(), width - x),
        Math.min(SIDE * tiles.height(), height - y));
  }

  private static int tiles(int pixels) {
    return (pixels + SIDE - 1) / SIDE;
  }

  private static long area(Region region) {
    return (long) region.width() * region.height();
  }

  private static Region union(Region a, Region b) {
    int x = Math.min(a.x(), b.x());
    int y = Math.min(a.y(), b.y());
    int right = Math.max(a.x() + a.width(), b.x() + b.width());
    int bottom = Math.max(a.y() + a.height(), b.y() + b.height());
    return new Region(x, y, right - x, bottom - y);
  }
}
