package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joml.Matrix3d;
import org.joml.Vector3d;

/**
 * Estimates normals for a bare point cloud, which would otherwise be a flat silhouette. Each is
 * that of the plane which best fits the points nearby: Hoppe et al. 1992, "Surface Reconstruction
 * from Unorganized Points".
 */
final class PointNormals {
  /** Fewer points than this do not read as a surface. */
  private static final int MIN_POINTS = 1000;

  private static final int MAX_CELLS_ACROSS = 160;

  /** The count, three sums, and six sums of products. */
  private static final int MOMENTS = 10;

  private final float[] points;
  private final VertexBounds bounds;
  private final double cellSize;
  private final int[] cells = new int[3];

  /** For each cell of the grid, 1 + the index of its moments, or 0 if it is empty. */
  private final int[] slots;

  private final List<double[]> moments = new ArrayList<>();

  private PointNormals(float[] points, VertexBounds bounds) {
    this.points = points;
    this.bounds = bounds;
    double across = Math.min(MAX_CELLS_ACROSS, Math.sqrt(points.length / 3.0) / 1.5);
    cellSize = 2 * bounds.radius() / across;
    for (int axis = 0; axis < 3; axis++) {
      cells[axis] = (int) (2 * bounds.halfSize(axis) / cellSize) + 3;
    }
    slots = new int[cells[0] * cells[1] * cells[2]];
  }

  /** The primitive, with normals if it is a cloud that has nothing else to show its form. */
  static Primitive addedTo(Primitive primitive) {
    if (primitive.mode() != Primitive.Mode.POINTS
        || primitive.normals() != null
        || primitive.colors() != null
        || !primitive.texCoords().isEmpty()
        || primitive.vertexCount() < MIN_POINTS) {
      return primitive;
    }
    VertexBounds bounds =
        cloudBounds(primitive.positions(), VertexBounds.of(primitive.positions(), null));
    if (bounds.radius() == 0) {
      return primitive;
    }
    return new Primitive(
        primitive.mode(),
        primitive.positions(),
        new PointNormals(primitive.positions(), bounds).estimate(),
        null,
        primitive.texCoords(),
        null,
        primitive.influences(),
        primitive.targets(),
        primitive.indices(),
        primitive.material(),
        primitive.variantMaterials());
  }

  /** The box around most of a cloud if outliers make its bounds much larger, and else those. */
  static VertexBounds cloudBounds(float[] points, VertexBounds all) {
    int count = Math.min(points.length / 3, 1000);
    float[] box = new float[6];
    float[] sample = new float[count];
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < count; i++) {
        sample[i] = points[3 * (int) ((long) i * (points.length / 3) / count) + axis];
      }
      Arrays.sort(sample);
      box[axis] = sample[count / 100];
      box[3 + axis] = sample[count - 1 - count / 100];
    }
    VertexBounds most = VertexBounds.of(box, null);
    return most.radius() > 0 && 3 * most.radius() < all.radius() ? most : all;
  }

  private float[] estimate() {
    for (int at = 0; at < points.length; at += 3) {
      accumulate(at);
    }
    var normals = new float[points.length];
    var ofSlot = new Vector3d[moments.size() + 1];
    for (int at = 0; at < points.length; at += 3) {
      int cell = cellOf(at);
      if (ofSlot[slots[cell]] == null) {
        ofSlot[slots[cell]] = normalAround(cell);
      }
      for (int axis = 0; axis < 3; axis++) {
        normals[at + axis] = (float) ofSlot[slots[cell]].get(axis);
      }
    }
    return normals;
  }

  private void accumulate(int at) {
    int cell = cellOf(at);
    if (slots[cell] == 0) {
      moments.add(new double[MOMENTS]);
      slots[cell] = moments.size();
    }
    double x = inGrid(at, 0);
    double y = inGrid(at, 1);
    double z = inGrid(at, 2);
    add(
        moments.get(slots[cell] - 1),
        new double[] {1, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x});
  }

  private Vector3d normalAround(int cell) {
    double[] sum = new double[MOMENTS];
    for (int i = 0; i < 27; i++) {
      int slot = slots[cell + i % 3 - 1 + cells[0] * (i / 3 % 3 - 1 + cells[1] * (i / 9 - 1))];
      if (slot != 0) {
        add(sum, moments.get(slot - 1));
      }
    }
    double xy = sum[7] - sum[1] * sum[2] / sum[0];
    double yz = sum[8] - sum[2] * sum[3] / sum[0];
    double zx = sum[9] - sum[3] * sum[1] / sum[0];
    double slack = 1e-3;
    var inverse =
        new Matrix3d(
                sum[4] - sum[1] * sum[1] / sum[0] + slack,
                xy,
                zx,
                xy,
                sum[5] - sum[2] * sum[2] / sum[0] + slack,
                yz,
                zx,
                yz,
                sum[6] - sum[3] * sum[3] / sum[0] + slack)
            .invert();
    // Inverse iteration finds the direction of least variance.
    var normal = new Vector3d(0.43, 0.71, 0.56);
    for (int i = 0; i < 6; i++) {
      inverse.transform(normal).normalize();
    }
    return normal;
  }

  private int cellOf(int at) {
    return (int) inGrid(at, 0) + cells[0] * ((int) inGrid(at, 1) + cells[1] * (int) inGrid(at, 2));
  }

  /** A coordinate in cells, with an empty one on each side of the cloud. */
  private double inGrid(int at, int axis) {
    double fromCorner = points[at + axis] - (bounds.centre(axis) - bounds.halfSize(axis));
    return Math.max(1, Math.min(fromCorner / cellSize + 1, cells[axis] - 1.001));
  }

  private static void add(double[] sum, double[] terms) {
    for (int i = 0; i < MOMENTS; i++) {
      sum[i] += terms[i];
    }
  }
}
