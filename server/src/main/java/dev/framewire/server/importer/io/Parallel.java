package dev.framewire.server.importer.io;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Spreads the pieces of one large import over the cores. */
public final class Parallel {
  /** Bounds the scratch memory, and what one import takes from the others. */
  public static final int WIDTH = Math.min(8, Runtime.getRuntime().availableProcessors());

  private Parallel() {}

  /**
   * Runs the pieces from 0 to {@code count}, also on the calling thread, and waits for them all.
   * Throws what the lowest failing piece threw.
   */
  public static void forEach(int count, IntConsumer piece) {
    if (count == 1) {
      piece.accept(0);
      return;
    }
    var failures = new RuntimeException[count];
    IntStream.range(0, count)
        .parallel()
        .forEach(
            index -> {
              try {
                piece.accept(index);
              } catch (RuntimeException e) {
                failures[index] = e;
              }
            });
    for (RuntimeException failure : failures) {
      if (failure != null) {
        throw failure;
      }
    }
  }

  /** Where a piece starts, if {@code total} items are cut into {@code count} equal pieces. */
  public static int start(int piece, int count, int total) {
    return (int) ((long) total * piece / count);
  }
}
