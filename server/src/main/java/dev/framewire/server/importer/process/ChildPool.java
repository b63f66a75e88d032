package dev.framewire.server.importer.process;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.ImportMemory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Runs work in child processes, a few at a time and under the limits of time and memory. Importer
 * JVMs start on demand and are kept warm; one that crashes or is stopped in mid-call is not reused.
 * Thread-safe.
 */
public final class ChildPool implements AutoCloseable {
  private static final int POLL_MILLIS = 20;

  /** The C library seldom gives memory back, so a process that has grown past this is replaced. */
  private static final long MAX_IDLE_BYTES = 384 << 20;

  private final Limits limits;
  private final Semaphore slots =
      new Semaphore(Math.max(2, Math.min(4, Runtime.getRuntime().availableProcessors())), true);
  private final Deque<ChildProcess> idle = new ArrayDeque<>();
  private final Set<CappedProcess> all = new HashSet<>();
  private final ImportMemory memory;
  private boolean closed;

  public ChildPool(Limits limits) {
    this.limits = limits;
    memory = new ImportMemory(limits, this::residentBytes, this::stopIdle);
  }

  /** The memory that these processes share with the imports inside the server. */
  public ImportMemory memory() {
    return memory;
  }

  private synchronized long residentBytes() {
    return all.stream().mapToLong(CappedProcess::residentBytes).sum();
  }

  private synchronized void stopIdle() {
    idle.forEach(child -> discard(child.capped));
    idle.clear();
  }

  /** When memory runs out, stopping the largest process alone lets the others finish. */
  private synchronized boolean isLargest(CappedProcess child) {
    return all.stream().allMatch(other -> other.residentBytes() <= child.residentBytes());
  }

  /** Runs a task in an importer JVM, and blocks until it ends. */
  public <R> R call(ChildTask<R> task, Budget budget) {
    acquireSlot(budget.cancellation());
    try {
      ChildProcess child = borrow();
      try {
        return supervise(child.capped, () -> child.call(task, budget), budget);
      } finally {
        giveBack(child);
      }
    } finally {
      slots.release();
    }
  }

  /**
   * Runs another program to its end under the same limits. The caller redirects its streams to
   * files or discards them, as nobody serves a pipe.
   *
   * @param environment its variables, besides the locale and the library path
   * @return its exit status
   * @throws Failure if it cannot start, passes a limit or is cancelled
   */
  public int run(ProcessBuilder program, Map<String, String> environment, Budget budget) {
    acquireSlot(budget.cancellation());
    try {
      CappedProcess child = start(program, environment);
      try {
        int status = supervise(child, () -> child.process.onExit().join().exitValue(), budget);
        child.throwIfKilled();
        return status;
      } finally {
        discard(child);
      }
    } finally {
      slots.release();
    }
  }

  private void acquireSlot(Cancellation cancellation) {
    try {
      do {
        cancellation.check();
      } while (!slots.tryAcquire(POLL_MILLIS * 5, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw stopped();
    }
  }

  private <R> R supervise(CappedProcess child, Supplier<R> work, Budget budget) {
    var done = new CountDownLatch(1);
    var watchdog = new Thread(() -> watch(child, done, budget), "importer-watchdog");
    watchdog.setDaemon(true);
    watchdog.start();
    try {
      return work.get();
    } finally {
      synchronized (done) {
        done.countDown();
      }
    }
  }

  private void watch(CappedProcess child, CountDownLatch done, Budget budget) {
    long start = System.nanoTime();
    try {
      while (!done.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        budget.cancellation().check();
        long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
        if (seconds >= limits.get(Limit.IMPORT_SECONDS)) {
          throw CappedProcess.overLimit(Limit.IMPORT_SECONDS, "seconds", limits);
        }
        long resident = child.measure();
        if (resident > limits.get(Limit.IMPORT_BYTES)) {
          throw CappedProcess.overLimit(Limit.IMPORT_BYTES, "bytes of memory", limits);
        }
        if (memory.isExhausted() && isLargest(child)) {
          throw memory.refusal(resident + budget.directBytes());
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
      if (child.isReusable()) {
        return child;
      }
      discard(child.capped);
    }
    var child = new ChildProcess(limits);
    all.add(child.capped);
    return child;
  }

  private synchronized CappedProcess start(
      ProcessBuilder program, Map<String, String> environment) {
    if (closed) {
      throw stopped();
    }
    var child = new CappedProcess(program, environment);
    all.add(child);
    return child;
  }

  private synchronized void giveBack(ChildProcess child) {
    if (!closed && child.isReusable() && child.capped.measure() < MAX_IDLE_BYTES) {
      idle.push(child);
    } else {
      discard(child.capped);
    }
  }

  private synchronized void discard(CappedProcess child) {
    all.remove(child);
    child.kill(stopped());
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
