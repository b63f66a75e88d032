package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.scene.Primitive;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives triangles normals that are smooth over gentle bends and split at sharp edges. A face counts
 * by its area and its angle at the vertex, so that a flat face stays flat beside a fillet.
 *
 * <p>Most points of a large mesh are smooth, so one pass sums the normals at every point, and only
 * the points where some face strays from that sum have their faces compared in pairs.
 */
public final class CreaseNormals {
  /** Between the facets of a 12-sided cylinder and a 45 degree chamfer. */
  public static final double CRISP_DEGREES = 35;

  /** Where more faces meet at a crease, each keeps its own normal. */
  private static final int MAX_FACES = 64;

  private final Budget budget;
  private final float[] positions;
  private final int[] indices;

  /** For each vertex, the first one at the same position; null if all positions differ. */
  private final int @Nullable [] points;

  private final double creaseRadians;
  private final float[] normals;
  private final boolean[] creased;
  private final boolean[] used;

  /** For each corner, its point. */
  private final int[] cornerPoints;

  // The vertices that are added where one needs several normals.
  private final IntList addedSources;
  private final FloatList addedNormals;

  // For each face at the current point: its normal and weight, its other two points, its new
  // vertex.
  private final float[] around = new float[MAX_FACES * 4];
  private final int[] neighbours = new int[MAX_FACES * 2];
  private final int[] emitted = new int[MAX_FACES];
  private final float[] normal = new float[3];

  private CreaseNormals(
      Primitive primitive, int @Nullable [] points, double degrees, Budget budget) {
    this.budget = budget;
    this.points = points;
    positions = primitive.positions();
    indices = Indices.of(primitive, budget);
    creaseRadians = Math.toRadians(degrees);
    cornerPoints = points == null ? indices : budget.ints(indices.length);
    if (points != null) {
      Arrays.setAll(cornerPoints, corner -> points[indices[corner]]);
    }
    // Two faces that are each within half the angle of the mean have no crease between them.
    var smooth = new SmoothNormals(positions, cornerPoints, creaseRadians / 2, budget);
    normals = smooth.normals;
    creased = smooth.creased;
    used = new boolean[creased.length];
    addedSources = new IntList(budget);
    addedNormals = new FloatList(budget);
  }

  public static Primitive addTo(Primitive primitive, Budget budget) {
    return addTo(primitive, CRISP_DEGREES, budget);
  }

  /** Adds normals to triangles that have none. The indices must be in range. */
  public static Primitive addTo(Primitive primitive, double degrees, Budget budget) {
    if (primitive.normals() != null || primitive.mode() != Primitive.Mode.TRIANGLES) {
      return primitive;
    }
    int[] points = weld(primitive.positions(), budget);
    boolean onlyPositions =
        primitive.texCoords().isEmpty()
            && primitive.colors() == null
            && primitive.influences() == null
            && primitive.targets().isEmpty();
    if (points == null || !onlyPositions) {
      return new CreaseNormals(primitive, points, degrees, budget).run(primitive);
    }
    int[] merged = budget.ints(primitive.elementCount() * 3L);
    Arrays.setAll(merged, corner -> points[Indices.vertex(primitive, corner)]);
    Primitive welded = Primitives.compact(primitive, merged, budget);
    budget.release((long) merged.length + points.length, Integer.BYTES);
    return new CreaseNormals(welded, null, degrees, budget).run(welded);
  }

  /** As {@link #addTo}, for triangles without normals whose vertices all differ in position. */
  public static Primitive addToWelded(Primitive primitive, Budget budget) {
    return new CreaseNormals(primitive, null, CRISP_DEGREES, budget).run(primitive);
  }

  /** Writes a triangle's unit normal, or zero, and returns twice its area. */
  public static double faceNormal(float[] positions, int[] indices, int face, float[] out, int at) {
    return faceNormal(
        positions, indices[face * 3], indices[face * 3 + 1], indices[face * 3 + 2], out, at);
  }

  static double faceNormal(
      float[] positions, int first, int second, int third, float[] out, int at) {
    int a = first * 3;
    int b = second * 3;
    int c = third * 3;
    double ux = positions[b] - positions[a];
    double uy = positions[b + 1] - positions[a + 1];
    double uz = positions[b + 2] - positions[a + 2];
    double vx = positions[c] - positions[a];
    double vy = positions[c + 1] - positions[a + 1];
    double vz = positions[c + 2] - positions[a + 2];
    double x = uy * vz - uz * vy;
    double y = uz * vx - ux * vz;
    double z = ux * vy - uy * vx;
    double length = Math.sqrt(x * x + y * y + z * z);
    boolean valid = length > 0 && Double.isFinite(length);
    out[at] = valid ? (float) (x / length) : 0;
    out[at + 1] = valid ? (float) (y / length) : 0;
    out[at + 2] = valid ? (float) (z / length) : 0;
    return valid ? length : 0;
  }

  private static int @Nullable [] weld(float[] positions, Budget budget) {
    int[] points = budget.ints(positions.length / 3);
    int[] firsts = budget.ints(points.length);
    try (var distinct = new TripleIndex(points.length, budget)) {
      distinct.addPoints(positions, points);
      for (int i = points.length - 1; i >= 0; i--) {
        firsts[points[i]] = i;
      }
      Arrays.setAll(points, i -> firsts[points[i]]);
      boolean allDiffer = distinct.size() == points.length;
      budget.release(points.length, allDiffer ? 2 * Integer.BYTES : Integer.BYTES);
      return allDiffer ? null : points;
    }
  }

  private Primitive run(Primitive source) {
    boolean anyCrease = false;
    for (int corner = 0; corner < indices.length / 3 * 3; corner++) {
      if (creased[cornerPoints[corner]]) {
        anyCrease = true;
      } else {
        used[indices[corner]] = true;
      }
    }
    for (int vertex = 0; points != null && vertex < points.length; vertex++) {
      System.arraycopy(normals, points[vertex] * 3, normals, vertex * 3, 3);
    }
    int[] newIndices = anyCrease ? splitCreases() : indices;
    budget.release(points == null ? 0 : cornerPoints.length, Integer.BYTES);
    Primitive result =
        addedSources.size() == 0
            ? Primitives.with(source, normals, newIndices)
            : withAddedVertices(source, newIndices);
    for (boolean inUse : used) {
      if (!inUse) {
        return Primitives.compact(result, newIndices, budget);
      }
    }
    return result;
  }

  private int[] splitCreases() {
    int[] newIndices = budget.ints(indices.length);
    System.arraycopy(indices, 0, newIndices, 0, indices.length);
    // A counting sort of the corners at creases, by their point.
    int[] ends = budget.ints(positions.length / 3 + 1L);
    int count = indices.length / 3 * 3;
    for (int corner = 0; corner < count; corner++) {
      ends[cornerPoints[corner] + 1] += creased[cornerPoints[corner]] ? 1 : 0;
    }
    for (int point = 1; point < ends.length; point++) {
      ends[point] += ends[point - 1];
    }
    int[] corners = budget.ints(ends[ends.length - 1]);
    for (int corner = 0; corner < count; corner++) {
      if (creased[cornerPoints[corner]]) {
        corners[ends[cornerPoints[corner]]++] = corner;
      }
    }
    for (int point = 0; point < creased.length; point++) {
      if (!creased[point]) {
        continue;
      }
      budget.cancellation().check();
      int from = point == 0 ? 0 : ends[point - 1];
      if (ends[point] - from <= MAX_FACES) {
        shadePoint(corners, from, ends[point] - from, newIndices);
        continue;
      }
      for (int i = from; i < ends[point]; i++) {
        faceNormal(positions, indices, corners[i] / 3, normal, 0);
        boolean same = i > from && fits(newIndices[corners[i - 1]], corners[i]);
        newIndices[corners[i]] = same ? newIndices[corners[i - 1]] : emit(corners[i]);
      }
    }
    budget.release((long) ends.length + corners.length, Integer.BYTES);
    return newIndices;
  }

  private void shadePoint(int[] corners, int from, int count, int[] newIndices) {
    for (int i = 0; i < count; i++) {
      int corner = corners[from + i];
      double area = faceNormal(positions, indices, corner / 3, around, i * 4);
      around[i * 4 + 3] =
          area == 0 ? 0 : (float) (area * SmoothNormals.angle(positions, indices, corner, area));
      neighbours[i * 2] = cornerPoints[corner / 3 * 3 + (corner + 1) % 3];
      neighbours[i * 2 + 1] = cornerPoints[corner / 3 * 3 + (corner + 2) % 3];
    }
    float creaseCosine = (float) Math.cos(creaseRadians);
    boolean eitherSide = hasMixedWinding(count, creaseCosine);
    for (int i = 0; i < count; i++) {
      Arrays.fill(normal, 0);
      for (int j = 0; j < count; j++) {
        float cosine = dot(around, i * 4, around, j * 4);
        if ((eitherSide ? Math.abs(cosine) : cosine) >= creaseCosine) {
          float weight = Math.copySign(around[j * 4 + 3], cosine);
          for (int axis = 0; axis < 3; axis++) {
            normal[axis] += around[j * 4 + axis] * weight;
          }
        }
      }
      if (!SmoothNormals.normalize(normal, 0)) {
        System.arraycopy(around, i * 4, normal, 0, 3);
      }
      int same = 0;
      while (same < i && !fits(emitted[same], corners[from + i])) {
        same++;
      }
      emitted[i] = same < i ? emitted[same] : emit(corners[from + i]);
      newIndices[corners[from + i]] = emitted[i];
    }
  }

  /**
   * True if two faces look opposite ways and run along an edge in the same direction. Then one of
   * them is wound backwards on a smooth surface, whereas at a knife's edge they run against each
   * other.
   */
  private boolean hasMixedWinding(int count, float creaseCosine) {
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < i; j++) {
        if ((neighbours[i * 2] == neighbours[j * 2]
                || neighbours[i * 2 + 1] == neighbours[j * 2 + 1])
            && dot(around, i * 4, around, j * 4) <= -creaseCosine) {
          return true;
        }
      }
    }
    return false;
  }

  /** True if a vertex of the result has the corner's attributes and the current normal. */
  private boolean fits(int vertex, int corner) {
    int added = vertex - positions.length / 3;
    int at = 3 * (added < 0 ? vertex : added);
    return (added < 0 ? vertex : addedSources.get(added)) == indices[corner]
        && Arrays.equals(added < 0 ? normals : addedNormals.backing(), at, at + 3, normal, 0, 3);
  }

  /** Puts the current normal on the corner's vertex, or on a copy if that has one already. */
  private int emit(int corner) {
    if (Floats.lengthSquared(normal, 0) == 0) {
      normal[1] = 1;
    }
    int vertex = indices[corner];
    if (!used[vertex]) {
      used[vertex] = true;
      System.arraycopy(normal, 0, normals, vertex * 3, 3);
      return vertex;
    }
    addedSources.add(vertex);
    addedNormals.add(normal[0], normal[1], normal[2]);
    return positions.length / 3 + addedSources.size() - 1;
  }

  private Primitive withAddedVertices(Primitive source, int[] newIndices) {
    int count = source.vertexCount();
    int[] picks = budget.ints((long) count + addedSources.size());
    Arrays.setAll(picks, vertex -> vertex < count ? vertex : addedSources.get(vertex - count));
    float[] all = budget.floats(picks.length * 3L);
    System.arraycopy(normals, 0, all, 0, normals.length);
    System.arraycopy(addedNormals.backing(), 0, all, normals.length, addedNormals.size());
    Primitive result =
        Primitives.with(Primitives.pick(source, picks, newIndices, budget), all, newIndices);
    budget.release((long) picks.length + normals.length, Integer.BYTES);
    return result;
  }

  private static float dot(float[] a, int i, float[] b, int j) {
    return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
  }
}
