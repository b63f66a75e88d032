package dev.framewire.server.importer;

import java.util.Arrays;

/** A growing array of floats, charged to a budget. */
final class FloatList {
  private final Budget budget;
  private float[] values = new float[0];
  private int size;

  FloatList(Budget budget) {
    this.budget = budget;
  }

  void add(float value) {
    if (size == values.length) {
      float[] larger = budget.floats(size + size / 2L + 12);
      System.arraycopy(values, 0, larger, 0, size);
      budget.release(size, Float.BYTES);
      values = larger;
    }
    values[size++] = value;
  }

  void add(float x, float y, float z) {
    add(x);
    add(y);
    add(z);
  }

  float get(int index) {
    return values[index];
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** The list's own array, which may be longer than the list. */
  float[] backing() {
    return values;
  }

  /** The list's own array, trimmed to its size. */
  float[] toArray() {
    if (size < values.length) {
      budget.release(values.length - size, Float.BYTES);
      values = Arrays.copyOf(values, size);
    }
    return values;
  }
}
