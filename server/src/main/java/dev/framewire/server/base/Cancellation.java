package dev.framewire.server.base;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Tells work that its result is no longer wanted, and why. Thread-safe. */
public final class Cancellation {
  /** Ends a listener's registration. */
  public interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  private final List<Runnable> listeners = new ArrayList<>();
  private volatile @Nullable Failure cause;

  /** Cancels, and runs the listeners on this thread. Only the first cause counts. */
  public void cancel(Failure why) {
    List<Runnable> toRun;
    synchronized (this) {
      if (cause != null) {
        return;
      }
      cause = why;
      toRun = List.copyOf(listeners);
      listeners.clear();
    }
    toRun.forEach(Runnable::run);
  }

  public boolean isCancelled() {
    return cause != null;
  }

  /** Throws the cause if cancelled. Long loops call this now and then. */
  public void check() {
    Failure failure = cause;
    if (failure != null) {
      throw failure;
    }
  }

  /** Runs a quick listener on cancellation, or at once if that has happened. */
  public Registration onCancel(Runnable listener) {
    synchronized (this) {
      if (cause == null) {
        listeners.add(listener);
        return () -> remove(listener);
      }
    }
    listener.run();
    return () -> {};
  }

  /** Blocks for the future's value. Throws its failure, or the cause of cancellation. */
  public <T> T await(CompletableFuture<T> future) {
    if (!future.isDone()) {
      var woken = new CompletableFuture<Boolean>();
      future.whenComplete((value, thrown) -> woken.complete(true));
      Registration registration = onCancel(() -> woken.complete(true));
      woken.join();
      registration.close();
    }
    check();
    try {
      return future.join();
    } catch (CompletionException e) {
      throw Failure.of(e);
    }
  }

  private synchronized void remove(Runnable listener) {
    listeners.remove(listener);
  }
}
