package dev.framewire.server.render.section;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.joml.Vector2d;
import org.jspecify.annotations.Nullable;

/**
 * Fills outlines with triangles by the non-zero winding rule, in a sweep along y that cuts them
 * into trapezoids. It takes loose segments, so holes, crossings and small gaps need no repair
 * first. One thread uses it, for one section.
 */
final class Triangulator {
  /** Bounds the time that a section takes: segments visited, over all the sweep's slabs. */
  private static final long MAX_WORK = 50_000_000;

  private static final int MAX_FLOATS = 9 * 2_000_000;

  /** In radii of the scene: a crossing that is smaller than this is rounding. */
  private static final double TINY = 1e-9;

  /** A directed piece of an outline. */
  record Segment(Vector2d start, Vector2d end) {}

  /** A segment that is not level, as the sweep holds it. */
  private static final class Edge {
    final Vector2d low;
    final Vector2d high;
    final int winding;

    /** In the middle of the slab. */
    double x;

    /** The right side of the open trapezoid whose left side this is. */
    @Nullable Edge right;

    /** What {@link #right} is in the new slab. */
    @Nullable Edge nextRight;

    /** The open trapezoid's lower side: its y, and the x of each vertex along it. */
    double baseY;

    double[] base = {};

    Edge(Segment segment) {
      winding = segment.start().y < segment.end().y ? 1 : -1;
      low = winding > 0 ? segment.start() : segment.end();
      high = winding > 0 ? segment.end() : segment.start();
    }

    double xAt(double y) {
      return y >= high.y ? high.x : low.x + (high.x - low.x) * ((y - low.y) / (high.y - low.y));
    }
  }

  private long work;
  private long written;
  private FloatBuffer triangles = FloatBuffer.allocate(0);
  private Vector2d origin = new Vector2d();

  /** True once it has stopped short of filling an outline. */
  boolean gaveUp() {
    return work > MAX_WORK || written > MAX_FLOATS;
  }

  /** Counter-clockwise triangles, three floats a corner, measured from {@code newOrigin}. */
  float[] fill(List<Segment> outline, Vector2d newOrigin) {
    origin = newOrigin;
    triangles = FloatBuffer.allocate(9 * 16);
    List<Edge> waiting =
        outline.stream()
            .filter(segment -> segment.start().y != segment.end().y)
            .map(Edge::new)
            .sorted(Comparator.comparingDouble(edge -> edge.low.y))
            .toList();
    List<Edge> active = new ArrayList<>();
    int next = 0;
    double y = waiting.isEmpty() ? 0 : waiting.get(0).low.y;
    while ((next < waiting.size() || !active.isEmpty()) && !gaveUp()) {
      double bottom = y;
      List<Edge> touched = new ArrayList<>(active);
      active.removeIf(edge -> edge.high.y <= bottom);
      for (; next < waiting.size() && waiting.get(next).low.y <= bottom; next++) {
        active.add(waiting.get(next));
        touched.add(waiting.get(next));
      }
      y = next < waiting.size() ? waiting.get(next).low.y : Double.POSITIVE_INFINITY;
      for (Edge edge : active) {
        y = Math.min(y, edge.high.y);
      }
      y = sortUpToCrossing(active, bottom, y);
      pair(active);
      turnOver(touched, bottom);
    }
    return Arrays.copyOf(triangles.array(), triangles.position());
  }

  /** Sorts a slab's edges by x, and returns its top, which is lowered to the first crossing. */
  private double sortUpToCrossing(List<Edge> active, double bottom, double highest) {
    double top = highest;
    double before;
    do {
      before = top;
      work += active.size();
      for (Edge edge : active) {
        edge.x = edge.xAt((bottom + top) / 2);
      }
      active.sort(Comparator.comparingDouble(edge -> edge.x));
      for (int i = 1; i < active.size(); i++) {
        double below = active.get(i).xAt(bottom) - active.get(i - 1).xAt(bottom);
        double above = active.get(i).xAt(before) - active.get(i - 1).xAt(before);
        if (Math.min(below, above) < -TINY && Math.max(below, above) > TINY) {
          double crossing = bottom + (before - bottom) * below / (below - above);
          top = crossing > bottom ? Math.min(top, crossing) : top;
        }
      }
    } while (top < before && !gaveUp());
    return top;
  }

  /**
   * Pairs the sides of each span that is inside. Without a winding that adds up, they alternate.
   */
  private static void pair(List<Edge> active) {
    int total = 0;
    for (Edge edge : active) {
      total += edge.winding;
    }
    int winding = 0;
    Edge left = null;
    for (Edge edge : active) {
      winding = total == 0 ? winding + edge.winding : 1 - winding;
      if (left == null) {
        left = edge;
      } else if (winding == 0) {
        left.nextRight = edge;
        left = null;
      }
    }
  }

  /**
   * Ends and begins the trapezoids whose sides change at y. All of them share their vertices on
   * that line, since a T-junction would show as pinholes.
   */
  private void turnOver(List<Edge> touched, double y) {
    List<Edge> changed = new ArrayList<>();
    TreeSet<Double> vertices = new TreeSet<>();
    for (Edge edge : touched) {
      if (edge.right != edge.nextRight) {
        changed.add(edge);
        Stream.of(edge, edge.right, edge.nextRight)
            .filter(Objects::nonNull)
            .forEach(side -> vertices.add(side.xAt(y)));
      } else {
        edge.nextRight = null;
      }
    }
    for (Edge edge : changed) {
      if (edge.right != null) {
        addStrip(edge.base, edge.baseY, between(vertices, edge, edge.right, y), y);
      }
      edge.right = edge.nextRight;
      edge.nextRight = null;
      if (edge.right != null) {
        edge.base = between(vertices, edge, edge.right, y);
        edge.baseY = y;
      }
    }
  }

  private static double[] between(NavigableSet<Double> vertices, Edge left, Edge right, double y) {
    double from = left.xAt(y);
    return vertices.subSet(from, true, Math.max(from, right.xAt(y)), true).stream()
        .mapToDouble(x -> x)
        .toArray();
  }

  private void addStrip(double[] lower, double lowerY, double[] upper, double upperY) {
    for (int i = 1; i < lower.length; i++) {
      addCorner(lower[i - 1], lowerY);
      addCorner(lower[i], lowerY);
      addCorner(upper[0], upperY);
    }
    for (int i = 1; i < upper.length; i++) {
      addCorner(lower[lower.length - 1], lowerY);
      addCorner(upper[i], upperY);
      addCorner(upper[i - 1], upperY);
    }
  }

  private void addCorner(double x, double y) {
    if (!triangles.hasRemaining()) {
      triangles = FloatBuffer.allocate(2 * triangles.capacity()).put(triangles.flip());
    }
    triangles.put((float) (x - origin.x)).put((float) (y - origin.y)).put(0);
    written += 3;
  }
}
