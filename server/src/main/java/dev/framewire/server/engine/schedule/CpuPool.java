package dev.framewire.server.engine.schedule;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.FairQueue;
import dev.framewire.server.base.Threads;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A thread pool for CPU work, with a {@link FairQueue} in front. Thread-safe. */
public final class CpuPool implements AutoCloseable {
  private final FairQueue<Runnable> tasks = new FairQueue<>();
  private final int size;

  public CpuPool(String name, int size) {
    this.size = size;
    ThreadFactory threads = Threads.named(name);
    for (int i = 0; i < size; i++) {
      threads.newThread(this::serve).start();
    }
  }

  public int size() {
    return size;
  }

  /** For a future's asynchronous stages. A task must not throw. */
  public Executor lane(Object lane) {
    return task -> {
      // A task may have something to release, so it runs even at shutdown.
      if (!tasks.offer(lane, task)) {
        task.run();
      }
    };
  }

  /**
   * Acts on every item, on this thread and on as many of the pool's as are free. It therefore makes
   * progress even when the pool is busy. Returns, or throws the first failure, when no action is
   * running.
   */
  public <T> void forEach(Object lane, List<T> items, Consumer<T> action) {
    var next = new AtomicInteger();
    var failure = new AtomicReference<@Nullable Throwable>();
    var left = new AtomicInteger(items.size());
    var done = new CompletableFuture<Boolean>();
    Runnable share =
        () -> {
          for (int i = next.getAndIncrement(); i < items.size(); i = next.getAndIncrement()) {
            try {
              if (failure.get() == null) {
                action.accept(items.get(i));
              }
            } catch (RuntimeException | Error e) {
              failure.compareAndSet(null, e);
            }
            if (left.decrementAndGet() == 0) {
              done.complete(true);
            }
          }
        };
    for (int i = 0; i < Math.min(size, items.size() - 1); i++) {
      tasks.offer(lane, share);
    }
    share.run();
    if (!items.isEmpty()) {
      done.join();
    }
    Throwable thrown = failure.get();
    if (thrown != null) {
      throw Failure.of(thrown);
    }
  }

  @Override
  public void close() {
    tasks.close();
  }

  private void serve() {
    try {
      while (runNext()) {
        // A finished task is out of scope here, so an idle thread keeps nothing alive.
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean runNext() throws InterruptedException {
    FairQueue<Runnable>.Taken taken = tasks.poll(Long.MAX_VALUE);
    if (taken != null) {
      taken.task().run();
      taken.done();
    }
    return taken != null;
  }
}
