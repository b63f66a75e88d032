package dev.framewire.server.render.lighting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A panorama as a quadtree of area lights. A sum over it takes distant cells whole, as Barnes and
 * Hut 1986 do with stars, so a blur is quick and has no noise even around a sun. Immutable.
 */
public final class LightTree {
  /**
   * A cell's floats: the direction of its light, the light times its solid angle, and that angle.
   */
  private static final int CELL = 7;

  private static final int RED = 3;
  private static final int SOLID_ANGLE = 6;

  /** The level, of 64 by 32 cells, that is fine enough for shadows. */
  private static final int COARSE = 5;

  /** The share of the shadows' directions that is spread evenly, whatever the light. */
  private static final double EVEN_SHARE = 0.3;

  /** A direction that stands for a share of all the light. */
  public record Sample(Vector3dc direction, double weight) {}

  /** Level n has 2^(n+1) by 2^n cells. */
  private final float[][] levels;

  /** The panorama's height is a power of two, from 32, and half its width. */
  LightTree(Panorama panorama) {
    levels = new float[Integer.numberOfTrailingZeros(panorama.height()) + 1][];
    levels[levels.length - 1] = leaves(panorama);
    for (int level = levels.length - 2; level >= 0; level--) {
      levels[level] = merged(levels[level + 1], 1 << level);
    }
  }

  private LightTree(float[][] levels) {
    this.levels = levels;
  }

  /**
   * The same tree without its fine levels, which is enough for {@link #samples} and small to keep.
   */
  LightTree coarse() {
    return new LightTree(Arrays.copyOf(levels, COARSE + 1));
  }

  /** The light that a GGX surface which faces a unit direction reflects straight back. */
  void blur(float x, float y, float z, float alpha, float[] rgb) {
    float[] sum = new float[4];
    for (int i = 0; i < 8; i++) {
      gather(1, i & 3, i >> 2, x, y, z, alpha, sum);
    }
    for (int c = 0; c < 3; c++) {
      rgb[c] = sum[c] / sum[3];
    }
  }

  /** Directions that are denser where the light is, whose weights average about 1. */
  public List<Sample> samples(int count) {
    float[] cells = levels[COARSE];
    double total = brightness(levels[0], 0) + brightness(levels[0], CELL) + 1e-30;
    int side = 1 << COARSE;
    List<Sample> samples = new ArrayList<>();
    double reached = 0;
    // Equal steps along a curve that keeps neighbours together make a stratified sample.
    for (int step = 0; step < 2 * side * side; step++) {
      int at = CELL * hilbertCell(step, side);
      double share =
          (brightness(cells, at) + 1e-30 * cells[at + SOLID_ANGLE] / (4 * Math.PI)) / total;
      double chance =
          (1 - EVEN_SHARE) * share + EVEN_SHARE * cells[at + SOLID_ANGLE] / (4 * Math.PI);
      reached += chance * count;
      while (samples.size() + 0.5 < reached && samples.size() < count) {
        samples.add(
            new Sample(new Vector3d(cells[at], cells[at + 1], cells[at + 2]), share / chance));
      }
    }
    return samples;
  }

  private void gather(
      int level, int column, int row, float x, float y, float z, float alpha, float[] sum) {
    float[] cells = levels[level];
    int at = CELL * ((row << (level + 1)) + column);
    float cosine = x * cells[at] + y * cells[at + 1] + z * cells[at + 2];
    float size = (float) Math.PI / (1 << level);
    if (level + 1 < levels.length
        && (level < 3 || (size > 0.8f * alpha && 1 - cosine < 1.6f * size * size))) {
      for (int i = 0; i < 4; i++) {
        gather(level + 1, 2 * column + (i & 1), 2 * row + (i >> 1), x, y, z, alpha, sum);
      }
    } else if (cosine > 0) {
      // Karis 2013: with the view along the normal, the half vector's cosine squared is this mean.
      float spread = (1 - cosine + (1 + cosine) * alpha * alpha) / 2;
      float weight = cosine / (spread * spread);
      sum[0] += weight * cells[at + RED];
      sum[1] += weight * cells[at + RED + 1];
      sum[2] += weight * cells[at + RED + 2];
      sum[3] += weight * cells[at + SOLID_ANGLE];
    }
  }

  /** The index of the cell at a step along two Hilbert curves, side by side. */
  private static int hilbertCell(int step, int side) {
    int x = 0;
    int y = 0;
    int rest = step;
    for (int size = 1; size < side; size *= 2, rest /= 4) {
      int right = rest >> 1 & 1;
      int down = (rest ^ right) & 1;
      if (down == 0) {
        int oldX = x;
        x = right == 1 ? size - 1 - y : y;
        y = right == 1 ? size - 1 - oldX : oldX;
      }
      x += size * right;
      y += size * down;
    }
    return 2 * side * y + x + side * rest;
  }

  private static float brightness(float[] cells, int at) {
    return cells[at + RED] + cells[at + RED + 1] + cells[at + RED + 2];
  }

  private static float[] leaves(Panorama panorama) {
    int width = panorama.width();
    double step = Math.PI / panorama.height();
    float[] cosines = new float[width];
    float[] sines = new float[width];
    for (int x = 0; x < width; x++) {
      cosines[x] = (float) -Math.cos((x + 0.5) * step);
      sines[x] = (float) -Math.sin((x + 0.5) * step);
    }
    float[] rgb = panorama.image().rgb();
    float[] cells = new float[CELL * width * panorama.height()];
    for (int y = 0; y < panorama.height(); y++) {
      float ring = -sines[y];
      float solidAngle = (float) (2 * step * Math.sin(step / 2) * ring);
      for (int x = 0; x < width; x++) {
        int at = CELL * (y * width + x);
        cells[at] = ring * cosines[x];
        cells[at + 1] = -cosines[y];
        cells[at + 2] = ring * sines[x];
        for (int c = 0; c < 3; c++) {
          cells[at + RED + c] = Math.min(rgb[3 * (y * width + x) + c], 1e12f) * solidAngle;
        }
        cells[at + SOLID_ANGLE] = solidAngle;
      }
    }
    return cells;
  }

  private static float[] merged(float[] finer, int height) {
    float[] cells = new float[CELL * 2 * height * height];
    for (int cell = 0; cell < 2 * height * height; cell++) {
      int first = cell / (2 * height) * 8 * height + cell % (2 * height) * 2;
      merge(finer, first, 4 * height, cells, CELL * cell);
    }
    return cells;
  }

  private static void merge(float[] finer, int first, int finerWidth, float[] cells, int at) {
    double x = 0;
    double y = 0;
    double z = 0;
    for (int i = 0; i < 4; i++) {
      int child = CELL * (first + (i & 1) + (i >> 1) * finerWidth);
      double weight = brightness(finer, child) + 1e-12 * finer[child + SOLID_ANGLE];
      x += weight * finer[child];
      y += weight * finer[child + 1];
      z += weight * finer[child + 2];
      for (int c = RED; c < CELL; c++) {
        cells[at + c] += finer[child + c];
      }
    }
    double length = Math.sqrt(x * x + y * y + z * z) + Double.MIN_NORMAL;
    cells[at] = (float) (x / length);
    cells[at + 1] = (float) (y / length);
    cells[at + 2] = (float) (z / length);
  }
}
