package dev.framewire.server.engine.schedule;

import java.util.concurrent.atomic.AtomicLongArray;

/** The time that one frame has spent in each stage. Thread-safe. */
public final class Timings {
  private final AtomicLongArray nanos = new AtomicLongArray(Stage.values().length);

  /** Adds the time since a reading of {@link System#nanoTime}. */
  public void addSince(Stage stage, long start) {
    add(stage, System.nanoTime() - start);
  }

  public void add(Stage stage, long elapsedNanos) {
    nanos.addAndGet(stage.ordinal(), elapsedNanos);
  }

  public long nanos(Stage stage) {
    return nanos.get(stage.ordinal());
  }

  public double seconds(Stage stage) {
    return nanos(stage) / 1e9;
  }

  /** Takes over another's times, and leaves it at zero. */
  public void takeFrom(Timings other) {
    for (int i = 0; i < nanos.length(); i++) {
      nanos.addAndGet(i, other.nanos.getAndSet(i, 0));
    }
  }
}
