package dev.framewire.server.importer.io;

import java.util.Arrays;

/** A growing array of ints, charged to a budget. */
public final class IntList {
  private final Budget budget;
  private int[] values = new int[0];
  private int size;

  public IntList(Budget budget) {
    this.budget = budget;
  }

  public void add(int value) {
    if (size == values.length) {
      int[] larger = budget.ints(size + size / 2L + 12);
      System.arraycopy(values, 0, larger, 0, size);
      budget.release(size, Integer.BYTES);
      values = larger;
    }
    values[size++] = value;
  }

  public void add(int a, int b, int c) {
    add(a);
    add(b);
    add(c);
  }

  public int get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** The list's own array, trimmed to its size. */
  public int[] toArray() {
    if (size < values.length) {
      budget.release(values.length - size, Integer.BYTES);
      values = Arrays.copyOf(values, size);
    }
    return values;
  }
}
