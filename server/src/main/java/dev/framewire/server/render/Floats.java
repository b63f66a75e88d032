package dev.framewire.server.render;

import org.joml.Matrix4dc;
import org.joml.Vector3dc;

/** Gathers the floats of a uniform block or of instances. The caller keeps to std140's padding. */
final class Floats {
  private final float[] values;
  private int size;

  Floats(int capacity) {
    values = new float[capacity];
  }

  Floats add(double value) {
    values[size++] = (float) value;
    return this;
  }

  Floats add(double x, double y, double z, double w) {
    return add(x).add(y).add(z).add(w);
  }

  Floats add(Vector3dc xyz, double w) {
    return add(xyz.x(), xyz.y(), xyz.z(), w);
  }

  Floats add(float[] some) {
    System.arraycopy(some, 0, values, size, some.length);
    size += some.length;
    return this;
  }

  Floats add(Matrix4dc matrix) {
    matrix.get(values, size);
    size += 16;
    return this;
  }

  /** The whole capacity, with zeros after what was added. */
  float[] toArray() {
    return values;
  }
}
