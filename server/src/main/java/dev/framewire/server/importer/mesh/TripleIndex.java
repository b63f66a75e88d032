package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Numbers distinct triples of ints in the order in which they first appear. */
public final class TripleIndex implements AutoCloseable {
  private static final int BATCH = 1024;

  private final Budget budget;

  /** Random, so that no file can be made to collide. The numbering does not depend on it. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private int[] triples;

  /** Open addressing; holds a triple's number plus one. */
  private int[] table;

  private int size;

  public TripleIndex(int expected, Budget budget) {
    this.budget = budget;
    long capacity = Long.highestOneBit(Math.max(2, expected)) * 2;
    triples = budget.ints((Math.max(2L, expected) + expected / 16 + 1) * 3);
    table = budget.ints(capacity * 2);
  }

  public int add(int a, int b, int c) {
    int mask = table.length - 1;
    int slot = hash(a, b, c) & mask;
    for (; table[slot] != 0; slot = (slot + 1) & mask) {
      int at = (table[slot] - 1) * 3;
      if (triples[at] == a && triples[at + 1] == b && triples[at + 2] == c) {
        return table[slot] - 1;
      }
    }
    triples[size * 3] = a;
    triples[size * 3 + 1] = b;
    triples[size * 3 + 2] = c;
    table[slot] = ++size;
    if (size * 3 == triples.length) {
      growTriples();
    }
    if (size * 2L > table.length) {
      growTable();
    }
    return size - 1;
  }

  public int size() {
    return size;
  }

  public int get(int number, int member) {
    return triples[number * 3 + member];
  }

  /** Member 0, 1 or 2 of each triple, by its number. */
  public int[] column(int member) {
    var column = new int[size];
    for (int i = 0; i < size; i++) {
      column[i] = triples[i * 3 + member];
    }
    return column;
  }

  private void growTriples() {
    int[] larger = budget.ints(triples.length * 2L);
    System.arraycopy(triples, 0, larger, 0, triples.length);
    budget.release(triples.length, Integer.BYTES);
    triples = larger;
  }

  private void growTable() {
    budget.release(table.length, Integer.BYTES);
    table = budget.ints(table.length * 2L);
    int mask = table.length - 1;
    for (int i = 0; i < size; i++) {
      int slot = hash(triples[i * 3], triples[i * 3 + 1], triples[i * 3 + 2]) & mask;
      while (table[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      table[slot] = i + 1;
    }
  }

  private int hash(int a, int b, int c) {
    long mixed = (seed ^ ((long) a << 32 | (b & 0xffffffffL))) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 32) ^ c) * 0xd6e8feb86659fd93L;
    return (int) (mixed >>> 32);
  }

  /** Returns the memory to the budget. */
  @Override
  public void close() {
    budget.release((long) triples.length + table.length, Integer.BYTES);
  }

  /** Numbers a position. Adding zero makes -0 the same as 0. */
  public int addPoint(float x, float y, float z) {
    return add(
        Float.floatToRawIntBits(x + 0f),
        Float.floatToRawIntBits(y + 0f),
        Float.floatToRawIntBits(z + 0f));
  }

  /** As {@link #addPoint}, for each position of an array. */
  public void addPoints(float[] positions, int[] numbers) {
    var bits = new int[Math.min(positions.length, BATCH * 3)];
    for (int done = 0; done < numbers.length; done += BATCH) {
      budget.poll(done);
      int count = Math.min(BATCH, numbers.length - done);
      for (int i = 0; i < count * 3; i++) {
        bits[i] = Float.floatToRawIntBits(positions[done * 3 + i] + 0f);
      }
      addAll(bits, count, numbers, done);
    }
  }

  /** Adds the first triples of an array, and writes their numbers from an offset on. */
  public void addAll(int[] from, int count, int[] numbers, int offset) {
    // Reading the slots first lets the CPU wait for many cache misses at once.
    int mask = table.length - 1;
    for (int i = 0; i < count; i++) {
      numbers[offset + i] = table[hash(from[i * 3], from[i * 3 + 1], from[i * 3 + 2]) & mask];
    }
    for (int i = 0; i < count; i++) {
      numbers[offset + i] = add(from[i * 3], from[i * 3 + 1], from[i * 3 + 2]);
    }
  }

  public void clear() {
    Arrays.fill(table, 0);
    size = 0;
  }
}
