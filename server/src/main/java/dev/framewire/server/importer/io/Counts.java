package dev.framewire.server.importer.io;

/**
 * Arithmetic on a file's counts that stops at the largest long, so that no overflow looks small.
 */
public final class Counts {
  private Counts() {}

  public static long add(long a, long b) {
    long sum = a + b;
    return (a | b | sum) < 0 ? Long.MAX_VALUE : sum;
  }

  public static long multiply(long a, long b) {
    return (a | b | a * b) < 0 || Math.multiplyHigh(a, b) != 0 ? Long.MAX_VALUE : a * b;
  }
}
