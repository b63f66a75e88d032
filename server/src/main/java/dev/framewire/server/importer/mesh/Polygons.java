package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.IntList;
import java.util.Arrays;

/** Cuts polygons into triangles: a fan if they are convex, and else by clipping ears. */
public final class Polygons {
  /** Clipping is quadratic or worse. A file that uses up this many steps gets fans from then on. */
  private static final long MAX_STEPS = 200_000_000;

  private final Positions positions;
  private final IntList triangles;
  private long steps;
  private double[] x = new double[0];
  private double[] y = new double[0];

  public Polygons(Positions positions, Budget budget) {
    this.positions = positions;
    this.triangles = new IntList(budget);
  }

  /**
   * Three of the polygon's corner numbers for each triangle. The list lasts until the next call.
   */
  public IntList triangulate(IntList vertices) {
    int count = vertices.size();
    triangles.clear();
    if (count > 3 && steps < MAX_STEPS && project(vertices) && !isConvex(count)) {
      clipEars(count);
    } else {
      for (int i = 1; i + 1 < count; i++) {
        triangles.add(0, i, i + 1);
      }
    }
    return triangles;
  }

  /** Lays the polygon flat and anticlockwise; false if some vertex is not known. */
  private boolean project(IntList vertices) {
    int count = vertices.size();
    for (int i = 0; i < count; i++) {
      if (vertices.get(i) < 0 || vertices.get(i) >= positions.count()) {
        return false;
      }
    }
    int best = 0;
    double bestArea = 0;
    for (int axis = 0; axis < 3; axis++) {
      double area = 0;
      for (int i = 0; i < count; i++) {
        int a = vertices.get(i);
        int b = vertices.get(i + 1 == count ? 0 : i + 1);
        area +=
            ((double) positions.get(a, (axis + 1) % 3) - positions.get(b, (axis + 1) % 3))
                * ((double) positions.get(a, (axis + 2) % 3) + positions.get(b, (axis + 2) % 3));
      }
      if (Math.abs(area) > Math.abs(bestArea)) {
        best = axis;
        bestArea = area;
      }
    }
    if (x.length < count) {
      x = new double[count];
      y = new double[count];
    }
    for (int i = 0; i < count; i++) {
      x[i] = positions.get(vertices.get(i), (best + 1) % 3) * Math.signum(bestArea);
      y[i] = positions.get(vertices.get(i), (best + 2) % 3);
    }
    return true;
  }

  private boolean isConvex(int count) {
    for (int i = 0; i < count; i++) {
      if (turn(i, (i + 1) % count, (i + 2) % count) < 0) {
        return false;
      }
    }
    return true;
  }

  private void clipEars(int count) {
    var next = new int[count];
    Arrays.setAll(next, i -> (i + 1) % count);
    int a = 0;
    int left = count;
    int misses = 0;
    while (left > 2) {
      int b = next[a];
      int c = next[b];
      // A polygon that crosses itself runs out of ears, and then any corner has to do.
      if (misses > left || steps >= MAX_STEPS || isEar(a, b, c, next)) {
        triangles.add(a, b, c);
        next[a] = c;
        left--;
        misses = 0;
      } else {
        a = b;
        misses++;
      }
    }
  }

  private boolean isEar(int a, int b, int c, int[] next) {
    steps++;
    double area = turn(a, b, c);
    for (int p = next[c]; area > 0 && p != a; p = next[p]) {
      steps++;
      // A hole is joined to the outline by an edge that is there twice.
      boolean corner = same(p, a) || same(p, b) || same(p, c);
      if (!corner && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0) {
        return false;
      }
    }
    return area >= 0;
  }

  private boolean same(int a, int b) {
    return x[a] == x[b] && y[a] == y[b];
  }

  private double turn(int a, int b, int c) {
    return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
  }
}
