package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Parallel;

/**
 * The mean normal at each point of a mesh, and the points where some face strays from it. The work
 * is spread over the cores, and the result does not depend on their number.
 */
final class SmoothNormals {
  /**
   * From this many faces on, they count by area alone: their angles would not show, and cost most
   * of the time.
   */
  private static final int DENSE_FACES = 1 << 19;

  /** By point; zero where there is no direction. */
  final float[] normals;

  final boolean[] creased;

  private final float[] positions;
  private final int[] corners;
  private final Budget budget;

  /** The corners are three points for each face. */
  SmoothNormals(float[] positions, int[] corners, double maxRadians, Budget budget) {
    this.positions = positions;
    this.corners = corners;
    this.budget = budget;
    int points = positions.length / 3;
    int faces = corners.length / 3;
    normals = budget.floats(positions.length);
    budget.reserve(points, 1);
    creased = new boolean[points];
    int pieces = faces < DENSE_FACES ? 1 : Parallel.WIDTH;
    Parallel.forEach(
        pieces, i -> sum(Parallel.start(i, pieces, points), Parallel.start(i + 1, pieces, points)));
    Parallel.forEach(
        pieces,
        i ->
            markCreases(
                Parallel.start(i, pieces, faces),
                Parallel.start(i + 1, pieces, faces),
                Math.cos(maxRadians)));
  }

  /** Each piece owns a range of points, so that no two add to the same sum. */
  private void sum(int from, int to) {
    var cross = new double[3];
    boolean dense = corners.length / 3 >= DENSE_FACES;
    for (int at = 0; at + 2 < corners.length; at += 3) {
      budget.poll(at);
      boolean known = false;
      for (int corner = at; corner < at + 3; corner++) {
        int point = corners[corner];
        if (point >= from && point < to) {
          if (!known) {
            cross(at, cross);
            known = true;
          }
          double weight =
              dense
                  ? 1
                  : angle(
                      positions,
                      corners,
                      corner,
                      Math.sqrt(cross[0] * cross[0] + cross[1] * cross[1] + cross[2] * cross[2]));
          if (weight > 0) {
            normals[point * 3] += (float) (cross[0] * weight);
            normals[point * 3 + 1] += (float) (cross[1] * weight);
            normals[point * 3 + 2] += (float) (cross[2] * weight);
          }
        }
      }
    }
    for (int point = from; point < to; point++) {
      creased[point] = !normalize(normals, point * 3);
    }
  }

  private void markCreases(int from, int to, double minCosine) {
    var cross = new double[3];
    for (int at = from * 3; at < to * 3; at += 3) {
      budget.poll(at);
      cross(at, cross);
      double least =
          minCosine * minCosine * (cross[0] * cross[0] + cross[1] * cross[1] + cross[2] * cross[2]);
      for (int corner = at; corner < at + 3; corner++) {
        int n = corners[corner] * 3;
        double dot = normals[n] * cross[0] + normals[n + 1] * cross[1] + normals[n + 2] * cross[2];
        if (dot < 0 || dot * dot < least) {
          creased[corners[corner]] = true;
        }
      }
    }
  }

  private void cross(int at, double[] out) {
    float[] p = positions;
    int a = corners[at] * 3;
    int b = corners[at + 1] * 3;
    int c = corners[at + 2] * 3;
    double ux = p[b] - p[a];
    double uy = p[b + 1] - p[a + 1];
    double uz = p[b + 2] - p[a + 2];
    double vx = p[c] - p[a];
    double vy = p[c + 1] - p[a + 1];
    double vz = p[c + 2] - p[a + 2];
    out[0] = uy * vz - uz * vy;
    out[1] = uz * vx - ux * vz;
    out[2] = ux * vy - uy * vx;
  }

  /** Leaves zero, and returns false, if the vector has no direction. */
  static boolean normalize(float[] vectors, int at) {
    double x = vectors[at];
    double y = vectors[at + 1];
    double z = vectors[at + 2];
    double length = Math.sqrt(x * x + y * y + z * z);
    boolean valid = length > 0 && Double.isFinite(length);
    for (int i = at; i < at + 3; i++) {
      vectors[i] = valid ? (float) (vectors[i] / length) : 0;
    }
    return valid;
  }

  /** A face's angle at a corner, given twice its area. */
  static double angle(float[] positions, int[] indices, int corner, double area) {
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
    double cosine = Math.abs(dot) / Math.sqrt(dot * dot + area * area);
    // Abramowitz and Stegun 4.4.45: a weight needs no more, and Math.acos is slow.
    double acute =
        Math.sqrt(Math.max(0, 1 - cosine))
            * (1.5707288 + cosine * (-0.2121144 + cosine * (0.0742610 - cosine * 0.0187293)));
    return dot < 0 ? Math.PI - acute : acute;
  }
}
