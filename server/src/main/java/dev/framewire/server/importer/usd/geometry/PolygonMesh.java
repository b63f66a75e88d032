package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.mesh.Polygons;
import dev.framewire.server.importer.mesh.Positions;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** Faces and their attributes, on their way from a prim to triangles. Arrays are replaced whole. */
final class PolygonMesh {
  /** A point with more distinct corners than this repeats some, which keeps welding linear. */
  private static final int MAX_COMPARED = 12;

  /** The distinct corners: each corner's vertex, and one corner of each vertex. */
  record Welded(int[] vertexOfCorner, int[] cornerOfVertex) {}

  final Budget budget;
  Primitive.Mode mode = Primitive.Mode.TRIANGLES;
  float[] points;

  /** The number of corners of each face or curve. */
  int[] counts;

  /** The point at each corner. */
  int[] corners;

  /** Each face's material subset, or -1 for a hole. Null if all are in subset 0. */
  int @Nullable [] subsets;

  boolean leftHanded;
  @Nullable Primvar normals;
  final Map<String, Primvar> primvars = new HashMap<>();
  Primitive.@Nullable Influences influences;

  /** For each morph target, how it moves each point. */
  final List<float[]> offsets = new ArrayList<>();

  PolygonMesh(float[] points, int[] counts, int[] corners, Budget budget) {
    this.points = points;
    this.counts = counts;
    this.corners = corners;
    this.budget = budget;
  }

  int pointCount() {
    return points.length / 3;
  }

  boolean isAllTriangles() {
    int others = 0;
    for (int count : counts) {
      others |= count ^ 3;
    }
    return others == 0;
  }

  /** Gives one vertex to the corners of a point that agree in all these primvars. */
  Welded weld(List<Primvar> differing) {
    int[] vertices = budget.ints(corners.length);
    int[] latest = budget.ints(pointCount());
    Arrays.fill(latest, -1);
    var firstCorners = new IntList(budget);
    var earlier = new IntList(budget);
    for (int corner = 0; corner < corners.length; corner++) {
      budget.poll(corner);
      int vertex = latest[corners[corner]];
      for (int tries = 0; vertex >= 0 && !agree(differing, corner, firstCorners.get(vertex)); ) {
        vertex = ++tries < MAX_COMPARED ? earlier.get(vertex) : -1;
      }
      if (vertex < 0) {
        vertex = firstCorners.size();
        firstCorners.add(corner);
        earlier.add(latest[corners[corner]]);
        latest[corners[corner]] = vertex;
      }
      vertices[corner] = vertex;
    }
    return new Welded(vertices, firstCorners.toArray());
  }

  private static boolean agree(List<Primvar> differing, int corner, int other) {
    for (Primvar primvar : differing) {
      if (!primvar.isSameAt(corner, other)) {
        return false;
      }
    }
    return true;
  }

  /** A unit normal for each of these points, from the faces around it, weighted by area. */
  float[] smoothNormals(float[] at) {
    float[] sums = budget.floats(at.length);
    for (int face = 0, start = 0; face < counts.length; start += counts[face++]) {
      double x = 0;
      double y = 0;
      double z = 0;
      int end = start + counts[face];
      for (int corner = start + 1; corner + 1 < end; corner++) {
        int a = 3 * corners[start];
        int b = 3 * corners[corner];
        int c = 3 * corners[corner + 1];
        x += cross(at, a, b, c, 1, 2);
        y += cross(at, a, b, c, 2, 0);
        z += cross(at, a, b, c, 0, 1);
      }
      for (int corner = start; corner < end; corner++) {
        sums[3 * corners[corner]] += (float) x;
        sums[3 * corners[corner] + 1] += (float) y;
        sums[3 * corners[corner] + 2] += (float) z;
      }
    }
    for (int i = 0; i < sums.length; i += 3) {
      double length = Vector3d.length(sums[i], sums[i + 1], sums[i + 2]);
      double scale = length > 0 ? (leftHanded ? -1 : 1) / length : 0;
      for (int c = i; c < i + 3; c++) {
        sums[c] = (float) (sums[c] * scale);
      }
    }
    return sums;
  }

  private static double cross(float[] p, int a, int b, int c, int u, int v) {
    return (double) (p[b + u] - p[a + u]) * (p[c + v] - p[a + v])
        - (double) (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
  }

  /** The indices of each subset's triangles, lines or points, given each corner's vertex. */
  List<int[]> elements(int[] vertices, int subsetCount) {
    boolean ready =
        mode == Primitive.Mode.POINTS
            || (mode == Primitive.Mode.TRIANGLES && !leftHanded && isAllTriangles());
    if (ready && subsets == null) {
      return List.of(vertices);
    }
    List<IntList> lists = Stream.generate(() -> new IntList(budget)).limit(subsetCount).toList();
    var positions = new Positions(budget);
    for (int i = 0; !ready && i < points.length; i += 3) {
      positions.add(points[i], points[i + 1], points[i + 2]);
    }
    var polygons = new Polygons(positions, budget);
    var outline = new IntList(budget);
    for (int face = 0, start = 0; face < counts.length; start += counts[face++]) {
      budget.poll(face);
      if (subsets != null && subsets[face] < 0) {
        continue;
      }
      IntList list = lists.get(subsets == null ? 0 : subsets[face]);
      outline.clear();
      for (int corner = start; corner < start + counts[face]; corner++) {
        outline.add(corners[corner]);
        if (mode == Primitive.Mode.LINES && corner > start) {
          list.add(vertices[corner - 1]);
          list.add(vertices[corner]);
        }
      }
      if (mode == Primitive.Mode.TRIANGLES) {
        IntList cut = polygons.triangulate(outline);
        for (int i = 0, turn = leftHanded ? 1 : 0; i < cut.size(); i += 3) {
          list.add(
              vertices[start + cut.get(i)],
              vertices[start + cut.get(i + 1 + turn)],
              vertices[start + cut.get(i + 2 - turn)]);
        }
      }
    }
    return lists.stream().map(IntList::toArray).toList();
  }
}
