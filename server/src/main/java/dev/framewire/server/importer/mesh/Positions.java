package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.scene.Transform;

/**
 * Gathers vertex positions. Survey and map data lie so far from the origin that floats would lose
 * their detail, so those are kept relative to their first point.
 */
public final class Positions {
  private static final double FAR = 65536;
  private static final double ABSURD = 1e12;

  private final FloatList values;
  private final double[] origin = new double[3];

  public Positions(Budget budget) {
    values = new FloatList(budget);
  }

  public void add(double x, double y, double z) {
    double distance = Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (values.size() == 0 && distance > FAR && distance < ABSURD) {
      origin[0] = x;
      origin[1] = y;
      origin[2] = z;
    }
    values.add((float) (x - origin[0]), (float) (y - origin[1]), (float) (z - origin[2]));
  }

  public int count() {
    return values.size() / 3;
  }

  public float get(int vertex, int axis) {
    return values.get(vertex * 3 + axis);
  }

  public float[] toArray() {
    return values.toArray();
  }

  /** Puts the positions back where the file has them. */
  public Transform transform() {
    return new Transform.Trs(origin, Transform.IDENTITY.rotation(), Transform.IDENTITY.scale());
  }
}
