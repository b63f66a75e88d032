package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.usd.stage.Prim;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** USD's built-in shapes, with the schemas' default sizes. */
final class Shapes {
  static final Set<String> TYPES =
      Set.of("Cube", "Plane", "Sphere", "Cylinder", "Cylinder_1", "Cone", "Capsule", "Capsule_1");

  private static final int SEGMENTS = 96;
  private static final int[] CUBE_CORNERS = {
    0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5
  };

  /** A point of an outline that is turned about the axis, and the latitude of its normal. */
  private record Ring(double radius, double height, double latitude) {}

  private Shapes() {}

  static PolygonMesh read(Prim prim, Budget budget) {
    String type = prim.type().replace("_1", "");
    int axis = Math.max(0, "XYZ".indexOf(prim.get("axis").text("Z")));
    if (type.equals("Cube")) {
      return cube((float) prim.get("size").number(2) / 2, budget);
    } else if (type.equals("Plane")) {
      return plane(prim, axis, budget);
    }
    boolean capsule = type.equals("Capsule");
    double radius = prim.get("radius").number(capsule ? 0.5 : 1);
    double bottom = prim.get("radiusBottom").number(radius);
    double top = type.equals("Cone") ? 0 : prim.get("radiusTop").number(radius);
    double half = type.equals("Sphere") ? 0 : prim.get("height").number(capsule ? 1 : 2) / 2;
    var outline = new ArrayList<Ring>();
    double pole = Math.PI / 2;
    if (capsule || type.equals("Sphere")) {
      double tangent =
          half > 0 ? Math.asin(Math.max(-1, Math.min(1, (bottom - top) / (2 * half)))) : 0;
      addArc(outline, bottom, -half, -pole, tangent);
      addArc(outline, top, half, tangent, pole);
    } else {
      double slope = Math.atan2(bottom - top, 2 * half);
      outline.addAll(
          List.of(
              new Ring(0, -half, -pole),
              new Ring(bottom, -half, -pole),
              new Ring(bottom, -half, slope),
              new Ring(top, half, slope),
              new Ring(top, half, pole),
              new Ring(0, half, pole)));
    }
    return turn(outline, axis, budget);
  }

  private static void addArc(
      List<Ring> outline, double radius, double center, double from, double to) {
    for (int i = 0; i <= SEGMENTS / 4; i++) {
      double latitude = from + (to - from) * i * 4 / SEGMENTS;
      outline.add(
          new Ring(radius * Math.cos(latitude), center + radius * Math.sin(latitude), latitude));
    }
  }

  private static PolygonMesh turn(List<Ring> outline, int axis, Budget budget) {
    float[] points = budget.floats(3L * SEGMENTS * outline.size());
    float[] normals = budget.floats(points.length);
    var corners = new IntList(budget);
    for (int i = 0; i < points.length / 3; i++) {
      Ring ring = outline.get(i / SEGMENTS);
      double cos = Math.cos(2 * Math.PI * (i % SEGMENTS) / SEGMENTS);
      double sin = Math.sin(2 * Math.PI * (i % SEGMENTS) / SEGMENTS);
      double out = Math.cos(ring.latitude());
      put(points, i, axis, ring.radius() * cos, ring.radius() * sin, ring.height());
      put(normals, i, axis, out * cos, out * sin, Math.sin(ring.latitude()));
      Ring below = outline.get(Math.max(0, i / SEGMENTS - 1));
      if (below.radius() != ring.radius() || below.height() != ring.height()) {
        int next = i - i % SEGMENTS + (i + 1) % SEGMENTS;
        corners.add(i - SEGMENTS, next - SEGMENTS, next);
        corners.add(i);
      }
    }
    PolygonMesh mesh = quads(points, corners.toArray(), budget);
    mesh.normals = new Primvar(normals, 3, mesh.corners);
    return mesh;
  }

  /** Writes a point of a shape that was made about Z. */
  private static void put(float[] out, int point, int axis, double x, double y, double z) {
    out[3 * point + (axis + 1) % 3] = (float) x;
    out[3 * point + (axis + 2) % 3] = (float) y;
    out[3 * point + axis] = (float) z;
  }

  private static PolygonMesh cube(float half, Budget budget) {
    float[] points = new float[24];
    for (int i = 0; i < points.length; i++) {
      points[i] = (((i / 3) >> (i % 3)) & 1) == 0 ? -half : half;
    }
    return quads(points, CUBE_CORNERS, budget);
  }

  /** The width is along X, or along Z if the plane faces X. */
  private static PolygonMesh plane(Prim prim, int axis, Budget budget) {
    double x = prim.get(axis == 2 ? "width" : "length").number(2) / 2;
    double y = prim.get(axis == 2 ? "length" : "width").number(2) / 2;
    float[] points = new float[12];
    for (int i = 0; i < 4; i++) {
      put(points, i, axis, i % 2 == 0 ? -x : x, i < 2 ? -y : y, 0);
    }
    return quads(points, new int[] {0, 1, 3, 2}, budget);
  }

  private static PolygonMesh quads(float[] points, int[] corners, Budget budget) {
    int[] counts = new int[corners.length / 4];
    Arrays.fill(counts, 4);
    return new PolygonMesh(points, counts, corners, budget);
  }
}
