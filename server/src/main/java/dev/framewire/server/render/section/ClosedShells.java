package dev.framewire.server.render.section;

import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/** Finds the triangles that enclose a volume, among the primitives of one mesh. Thread-safe. */
final class ClosedShells {
  /** Vertices are welded on a grid of this many cells along the mesh's longest side. */
  private static final int CELLS = 1 << 20;

  /**
   * A shell counts as closed if its open edges are shorter than this, over the root of its area:
   * real files often lack a small triangle or two.
   */
  private static final double MAX_LEAK = 0.25;

  /** By a mesh's first primitive, since a turntable cuts the same meshes again and again. */
  private static final Map<Primitive, List<BitSet>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The welded vertex at each corner of each triangle, through all the primitives. */
  private final int[] corners;

  /** For each welded vertex, its cell: 21 bits an axis. */
  private final long[] cells;

  /** A union-find forest of the welded vertices, with a tree for each shell. */
  private final int[] parents;

  private ClosedShells(List<Primitive> mesh) {
    var min = new Vector3d(Double.POSITIVE_INFINITY);
    var max = new Vector3d(Double.NEGATIVE_INFINITY);
    var point = new Vector3d();
    for (Primitive primitive : mesh) {
      for (int i = 0; i < 3 * primitive.elementCount(); i++) {
        min.min(corner(primitive, i, point));
        max.max(point);
      }
    }
    double scale =
        CELLS / Math.max(max.sub(min).get(max.maxComponent()), Double.MIN_NORMAL * CELLS);
    long[] keys = new long[3 * mesh.stream().mapToInt(Primitive::elementCount).sum()];
    int next = 0;
    for (Primitive primitive : mesh) {
      for (int i = 0; i < 3 * primitive.elementCount(); i++) {
        corner(primitive, i, point).sub(min).mul(scale);
        keys[next++] = Math.round(point.x) << 42 | Math.round(point.y) << 21 | Math.round(point.z);
      }
    }
    cells = distinct(keys.clone());
    corners = new int[keys.length];
    Arrays.setAll(corners, i -> Arrays.binarySearch(cells, keys[i]));
    parents = IntStream.range(0, cells.length).toArray();
  }

  /** For each primitive, its triangles that belong to a closed shell. Nobody may change them. */
  static List<BitSet> of(List<Primitive> mesh) {
    List<BitSet> closed = KNOWN.get(mesh.get(0));
    if (closed == null || closed.size() != mesh.size()) {
      closed = new ClosedShells(mesh).find(mesh);
      KNOWN.put(mesh.get(0), closed);
    }
    return closed;
  }

  private List<BitSet> find(List<Primitive> mesh) {
    long[] edges = new long[corners.length];
    for (int i = 0; i < corners.length; i++) {
      int from = corners[i];
      int to = corners[i % 3 == 2 ? i - 2 : i + 1];
      parents[root(from)] = root(to);
      edges[i] = (long) Math.min(from, to) << 32 | Math.max(from, to);
    }
    Arrays.sort(edges);
    // An edge is open if an odd number of triangles have it.
    double[] leaks = new double[cells.length];
    for (int first = 0, end = 0; first < edges.length; first = end) {
      while (end < edges.length && edges[end] == edges[first]) {
        end++;
      }
      if ((end - first) % 2 == 1) {
        int from = (int) (edges[first] >> 32);
        leaks[root(from)] += position(from).distance(position((int) edges[first]));
      }
    }
    double[] areas = new double[cells.length];
    for (int i = 0; i < corners.length; i += 3) {
      Vector3d a = position(corners[i]);
      areas[root(corners[i])] +=
          position(corners[i + 1]).sub(a).cross(position(corners[i + 2]).sub(a)).length() / 2;
    }
    List<BitSet> closed = new ArrayList<>();
    int next = 0;
    for (Primitive primitive : mesh) {
      var triangles = new BitSet();
      for (int t = 0; t < primitive.elementCount(); t++, next += 3) {
        int shell = root(corners[next]);
        triangles.set(t, leaks[shell] <= MAX_LEAK * Math.sqrt(areas[shell]));
      }
      closed.add(triangles);
    }
    return closed;
  }

  private int root(int vertex) {
    int at = vertex;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  private Vector3d position(int vertex) {
    long cell = cells[vertex];
    return new Vector3d(
        (double) (cell >> 42), (double) (cell >> 21 & 0x1FFFFF), (double) (cell & 0x1FFFFF));
  }

  private static Vector3d corner(Primitive primitive, int index, Vector3d into) {
    int at = 3 * (primitive.indices() == null ? index : primitive.indices()[index]);
    float[] positions = primitive.positions();
    return into.set(positions[at], positions[at + 1], positions[at + 2]);
  }

  private static long[] distinct(long[] values) {
    Arrays.sort(values);
    int count = 0;
    for (long value : values) {
      if (count == 0 || values[count - 1] != value) {
        values[count++] = value;
      }
    }
    return Arrays.copyOf(values, count);
  }
}
