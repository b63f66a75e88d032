package dev.framewire.server.importer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * A few importer processes, started when they are needed and then kept warm. One that crashes or is
 * stopped in mid-call is not used again. Thread-safe.
 */
final class ChildPool implements AutoCloseable {
  private static final int POLL_MILLIS = 20;

  /** The C library seldom gives memory back, so a process that has grown past this is replaced. */
  private static final long MAX_IDLE_BYTES = 384 << 20;

  private final Limits limits;
  private final Semaphore turns =
      new Semaphore(Math.max(2, Math.min(4, Runtime.getRuntime().availableProcessors())), true);
  private final Deque<ChildProcess> idle = new ArrayDeque<>();
  private final Set<ChildProcess> all = new HashSet<>();
  private boolean closed;

  ChildPool(Limits limits) {
    this.limits = limits;
  }

  <T extends ChildMessage> T call(ChildMessage request, Class<T> replyType, Budget budget) {
    awaitTurn(budget.cancellation());
    try {
      ChildProcess child = borrow();
      boolean sound = false;
      try {
        ChildMessage reply = supervise(child, request, budget);
        sound = child.residentBytes() < MAX_IDLE_BYTES;
        if (reply instanceof ChildMessage.Refused refused) {
          sound &= refused.reason() != Reason.IMPORT_FAILED;
          throw new Failure(refused.reason(), refused.message());
        }
        return replyType.cast(reply);
      } finally {
        giveBack(child, sound);
      }
    } finally {
      turns.release();
    }
  }

  private void awaitTurn(Cancellation cancellation) {
    try {
      do {
        cancellation.check();
      } while (!turns.tryAcquire(POLL_MILLIS * 5, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw stopped();
    }
  }

  private ChildMessage supervise(ChildProcess child, ChildMessage request, Budget budget) {
    var done = new CountDownLatch(1);
    var watchdog = new Thread(() -> watch(child, done, budget.cancellation()), "importer-watchdog");
    watchdog.setDaemon(true);
    watchdog.start();
    try {
      return child.call(request, budget);
    } finally {
      synchronized (done) {
        done.countDown();
      }
    }
  }

  private void watch(ChildProcess child, CountDownLatch done, Cancellation cancellation) {
    long start = System.nanoTime();
    try {
      while (!done.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        cancellation.check();
        long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
        if (seconds >= limits.get(Limit.IMPORT_SECONDS)) {
          throw ChildProcess.overLimit(Limit.IMPORT_SECONDS, "seconds", limits);
        }
        if (child.residentBytes() > limits.get(Limit.IMPORT_BYTES)) {
          throw ChildProcess.overLimit(Limit.IMPORT_BYTES, "bytes of memory", limits);
        }
      }
    } catch (Failure | InterruptedException e) {
      // Once the call is done, the process may be serving somebody else.
      synchronized (done) {
        if (done.getCount() > 0) {
          child.kill(Failure.of(e));
        }
      }
    }
  }

  private synchronized ChildProcess borrow() {
    if (closed) {
      throw stopped();
    }
    for (ChildProcess child; (child = idle.poll()) != null; ) {
      if (child.isUsable()) {
        return child;
      }
      all.remove(child);
    }
    var child = new ChildProcess(limits);
    all.add(child);
    return child;
  }

  private synchronized void giveBack(ChildProcess child, boolean sound) {
    if (sound && !closed) {
      idle.push(child);
    } else {
      all.remove(child);
      child.kill(stopped());
    }
  }

  private static Failure stopped() {
    return new Failure(Reason.UNAVAILABLE, "the importer is shutting down");
  }

  @Override
  public synchronized void close() {
    closed = true;
    all.forEach(child -> child.kill(stopped()));
    all.clear();
    idle.clear();
  }
}
