package dev.framewire.client;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Blocking work behind a future. Cancelling the future interrupts the work, and so its call. */
final class AsyncCall<T> implements Runnable {
  private final CompletableFuture<T> future = new CompletableFuture<>();
  private final Supplier<T> work;
  private @Nullable Thread runner;

  AsyncCall(Supplier<T> work) {
    this.work = work;
    future.whenComplete((result, failure) -> interrupt());
  }

  CompletableFuture<T> future() {
    return future;
  }

  void fail(Throwable failure) {
    setRunner(null);
    future.completeExceptionally(failure);
  }

  @Override
  public void run() {
    setRunner(Thread.currentThread());
    try {
      if (!future.isDone()) {
        T result = work.get();
        setRunner(null);
        future.complete(result);
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    } finally {
      setRunner(null);
    }
  }

  private synchronized void setRunner(@Nullable Thread thread) {
    runner = thread;
  }

  private synchronized void interrupt() {
    if (runner != null) {
      runner.interrupt();
    }
  }
}
