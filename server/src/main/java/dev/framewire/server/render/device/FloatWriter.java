package dev.framewire.server.render.device;

import org.joml.Matrix4dc;
import org.joml.Vector3dc;

/** Gathers the floats of a uniform block or of instances. The caller keeps to std140's padding. */
public final class FloatWriter {
  private final float[] values;
  private int size;

  public FloatWriter(int capacity) {
    values = new float[capacity];
  }

  public FloatWriter add(double value) {
    values[size++] = (float) value;
    return this;
  }

  public FloatWriter add(double x, double y, double z, double w) {
    return add(x).add(y).add(z).add(w);
  }

  public FloatWriter add(Vector3dc xyz, double w) {
    return add(xyz.x(), xyz.y(), xyz.z(), w);
  }

  public FloatWriter add(float[] some) {
    System.arraycopy(some, 0, values, size, some.length);
    size += some.length;
    return this;
  }

  public FloatWriter add(Matrix4dc matrix) {
    matrix.get(values, size);
    size += 16;
    return this;
  }

  /** The whole capacity, with zeros after what was added. */
  public float[] toArray() {
    return values;
  }
}
