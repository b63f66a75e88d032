package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.scene.Primitive;

/**
 * Gives triangles normals that are smooth over gentle bends and split at sharp edges. A face counts
 * by its area and its angle at the vertex, so that a flat face stays flat beside a fillet.
 */
public final class CreaseNormals {
  /** Between the facets of a 12-sided cylinder and a 45 degree chamfer. */
  public static final double CRISP_DEGREES = 35;

  /** Faces at one point are compared in pairs; where more meet, each keeps its own normal. */
  private static final int MAX_FACES = 64;

  private final Budget budget;
  private final float[] positions;
  private final int[] indices;
  private final float creaseCosine;
  private final float[] faceNormals;
  private final float[] faceAreas;
  private final FloatList normals;
  private final IntList picks;
  private final int[] newIndices;
  private final boolean onlyPositions;
  private final float[] around = new float[MAX_FACES * 4];
  private final float[] sum = new float[3];

  private CreaseNormals(Primitive primitive, double degrees, Budget budget) {
    this.budget = budget;
    positions = primitive.positions();
    indices = Indices.of(primitive, budget);
    creaseCosine = (float) Math.cos(Math.toRadians(degrees));
    faceNormals = budget.floats(indices.length);
    faceAreas = budget.floats(indices.length / 3);
    newIndices = budget.ints(indices.length);
    normals = new FloatList(budget);
    picks = new IntList(budget);
    onlyPositions =
        primitive.texCoords().isEmpty()
            && primitive.colors() == null
            && primitive.influences() == null
            && primitive.targets().isEmpty();
  }

  public static Primitive addTo(Primitive primitive, Budget budget) {
    return addTo(primitive, CRISP_DEGREES, budget);
  }

  /** Adds normals to triangles that have none. The indices must be in range. */
  public static Primitive addTo(Primitive primitive, double degrees, Budget budget) {
    if (primitive.normals() != null || primitive.mode() != Primitive.Mode.TRIANGLES) {
      return primitive;
    }
    var work = new CreaseNormals(primitive, degrees, budget);
    work.run();
    Primitive split = Primitives.pick(primitive, work.picks.toArray(), work.newIndices, budget);
    return Primitives.with(split, work.normals.toArray(), work.newIndices);
  }

  /** Writes a triangle's unit normal, or zero, and returns twice its area. */
  public static double faceNormal(float[] positions, int[] indices, int face, float[] out, int at) {
    int a = indices[face * 3] * 3;
    int b = indices[face * 3 + 1] * 3;
    int c = indices[face * 3 + 2] * 3;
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

  private void run() {
    for (int face = 0; face < faceAreas.length; face++) {
      faceAreas[face] = (float) faceNormal(positions, indices, face, faceNormals, face * 3);
    }
    int[] points = budget.ints(positions.length / 3);
    int pointCount = weld(points);
    int[] ends = budget.ints(pointCount + 1L);
    for (int index : indices) {
      ends[points[index] + 1]++;
    }
    for (int point = 0; point < pointCount; point++) {
      ends[point + 1] += ends[point];
    }
    int[] corners = budget.ints(indices.length);
    for (int corner = 0; corner < indices.length; corner++) {
      corners[ends[points[indices[corner]]]++] = corner;
    }
    for (int point = 0; point < pointCount; point++) {
      budget.poll(point);
      shadePoint(corners, point == 0 ? 0 : ends[point - 1], ends[point]);
    }
    budget.release(
        (long) points.length + ends.length + corners.length + faceNormals.length + faceAreas.length,
        Integer.BYTES);
  }

  /** Numbers the distinct positions. */
  private int weld(int[] points) {
    try (var distinct = new TripleIndex(indices.length / 6, budget)) {
      for (int i = 0; i < points.length; i++) {
        budget.poll(i);
        points[i] = distinct.add(bits(i * 3), bits(i * 3 + 1), bits(i * 3 + 2));
      }
      return distinct.size();
    }
  }

  private int bits(int at) {
    // Adding zero turns -0 into 0.
    return Float.floatToRawIntBits(positions[at] + 0f);
  }

  private void shadePoint(int[] corners, int from, int to) {
    int count = to - from;
    int firstVertex = picks.size();
    if (count > MAX_FACES) {
      for (int i = from; i < to; i++) {
        System.arraycopy(faceNormals, corners[i] / 3 * 3, sum, 0, 3);
        emit(corners[i], Math.max(firstVertex, picks.size() - 1));
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      int corner = corners[from + i];
      System.arraycopy(faceNormals, corner / 3 * 3, around, i * 4, 3);
      around[i * 4 + 3] = faceAreas[corner / 3] == 0 ? 0 : faceAreas[corner / 3] * angleAt(corner);
    }
    long lastGroup = 0;
    for (int i = 0; i < count; i++) {
      long group = 1L << i;
      for (int j = 0; j < count; j++) {
        float cosine =
            around[i * 4] * around[j * 4]
                + around[i * 4 + 1] * around[j * 4 + 1]
                + around[i * 4 + 2] * around[j * 4 + 2];
        group |= cosine >= creaseCosine ? 1L << j : 0;
      }
      if (group != lastGroup) {
        average(group, i);
        lastGroup = group;
      }
      emit(corners[from + i], firstVertex);
    }
  }

  private void average(long group, int own) {
    double x = 0;
    double y = 0;
    double z = 0;
    for (long left = group; left != 0; left &= left - 1) {
      int at = Long.numberOfTrailingZeros(left) * 4;
      double weight = around[at + 3];
      x += around[at] * weight;
      y += around[at + 1] * weight;
      z += around[at + 2] * weight;
    }
    double length = Math.sqrt(x * x + y * y + z * z);
    if (length > 0 && Double.isFinite(length)) {
      sum[0] = (float) (x / length);
      sum[1] = (float) (y / length);
      sum[2] = (float) (z / length);
    } else {
      System.arraycopy(around, own * 4, sum, 0, 3);
    }
  }

  /**
   * Gives the corner the normal in {@code sum}, on a vertex that has it already if there is one.
   */
  private void emit(int corner, int firstVertex) {
    if (Floats.lengthSquared(sum, 0) == 0) {
      sum[1] = 1;
    }
    for (int vertex = firstVertex; vertex < picks.size(); vertex++) {
      if (normals.get(vertex * 3) == sum[0]
          && normals.get(vertex * 3 + 1) == sum[1]
          && normals.get(vertex * 3 + 2) == sum[2]
          && (onlyPositions || picks.get(vertex) == indices[corner])) {
        newIndices[corner] = vertex;
        return;
      }
    }
    newIndices[corner] = picks.size();
    picks.add(indices[corner]);
    normals.add(sum[0], sum[1], sum[2]);
  }

  private float angleAt(int corner) {
    int first = corner / 3 * 3;
    int a = indices[corner] * 3;
    int b = indices[first + (corner + 1) % 3] * 3;
    int c = indices[first + (corner + 2) % 3] * 3;
    double dot = 0;
    for (int axis = 0; axis < 3; axis++) {
      dot +=
          (double) (positions[b + axis] - positions[a + axis])
              * (positions[c + axis] - positions[a + axis]);
    }
    double area = faceAreas[corner / 3];
    double cosine = Math.abs(dot) / Math.sqrt(dot * dot + area * area);
    // Abramowitz and Stegun 4.4.45: a weight needs no more, and Math.acos is slow.
    double acute =
        Math.sqrt(Math.max(0, 1 - cosine))
            * (1.5707288 + cosine * (-0.2121144 + cosine * (0.0742610 - cosine * 0.0187293)));
    return (float) (dot < 0 ? Math.PI - acute : acute);
  }
}
