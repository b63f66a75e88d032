package dev.framewire.server.base;

/**
 * A monotonic clock, which tests replace to control time. Only the difference of two readings has a
 * meaning. Any thread may read it.
 */
@FunctionalInterface
public interface Ticker {
  Ticker SYSTEM = System::nanoTime;

  long nanos();
}
