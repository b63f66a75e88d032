package dev.framewire.server.base;

/** Waits on monitors. Work is stopped by {@link Cancellation}, so an interrupt means shutdown. */
public final class Waits {
  private Waits() {}

  /**
   * One {@link Object#wait}. The caller holds the monitor, and rechecks its condition afterwards.
   */
  @SuppressWarnings("WaitNotInLoop")
  public static void on(Object monitor, long millis) {
    try {
      monitor.wait(Math.max(1, millis));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure(Reason.UNAVAILABLE, "the server is stopping", e);
    }
  }
}
