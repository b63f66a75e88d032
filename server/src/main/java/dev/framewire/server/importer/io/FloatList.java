package dev.framewire.server.importer.io;

import java.util.Arrays;

/** A growing array of floats, charged to a budget. */
public final class FloatList {
  private final Budget budget;
  private float[] values;
  private int size;

  public FloatList(Budget budget) {
    this(0, budget);
  }

  public FloatList(long capacity, Budget budget) {
    this.budget = budget;
    values = budget.floats(capacity);
  }

  public void add(float value) {
    if (size == values.length) {
      float[] larger = budget.floats(size + size / 2L + 12);
      System.arraycopy(values, 0, larger, 0, size);
      budget.release(size, Float.BYTES);
      values = larger;
    }
    values[size++] = value;
  }

  public void add(float x, float y, float z) {
    add(x);
    add(y);
    add(z);
  }

  public float get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** The list's own array, which may be longer than the list. */
  public float[] backing() {
    return values;
  }

  /** The list's own array, trimmed to its size. */
  public float[] toArray() {
    if (size < values.length) {
      budget.release(values.length - size, Float.BYTES);
      values = Arrays.copyOf(values, size);
    }
    return values;
  }
}
