package dev.framewire.server.gl;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.FairQueue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread of a context. It runs short tasks fairly by lane, and between them polls its
 * pending fences. It never blocks on a fence, and sleeps when there is nothing to do.
 *
 * <p>GL signals a fence even if the commands before it have failed. So errors are checked after
 * each task, and fail that task and its fences. A driver may report a lack of memory late, so that
 * error fails every pending fence.
 */
public final class GlThread implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GlThread.class);

  // Some drivers spin inside glClientWaitSync, so the thread sleeps between polls instead.
  private static final long MIN_POLL_NANOS = TimeUnit.MICROSECONDS.toNanos(100);
  private static final long MAX_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  /** How long it goes on with queued tasks before another context may have the lock. */
  private static final long BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private record Task(Object lane, Consumer<Gl> work, Consumer<Throwable> failed) {}

  private static final class Pending {
    final Fence fence;
    final CompletableFuture<Gl> signalled = new CompletableFuture<>();
    final long since = System.nanoTime();

    /** Reported only once the fence is signalled, since the device may still be using memory. */
    @Nullable Throwable failure;

    Pending(Fence fence) {
      this.fence = fence;
    }
  }

  private final FairQueue<Task> tasks = new FairQueue<>();
  private final Deque<Pending> fences = new ArrayDeque<>();
  private final CompletableFuture<Features> started = new CompletableFuture<>();
  private final Runnable onLost;
  private final Thread thread;
  private volatile boolean closing;
  private volatile long taskSince;
  private volatile long fenceSince;
  private boolean lost;
  private Object currentLane = this;
  private long seenOutOfMemoryErrors;

  /**
   * Starts a thread with a new context of the group.
   *
   * @param onLost called once, on the thread, if the device is reset
   */
  public GlThread(String name, ShareGroup group, Runnable onLost) {
    this(name, group, onLost, true);
  }

  private GlThread(String name, ShareGroup group, Runnable onLost, boolean usesResources) {
    this.onLost = onLost;
    thread = new Thread(() -> run(group, usesResources), name);
    thread.setDaemon(true);
    thread.start();
  }

  /** A thread whose tasks touch no texture or buffer, so that no other context waits for them. */
  public static GlThread forCompiling(String name, ShareGroup group, Runnable onLost) {
    return new GlThread(name, group, onLost, false);
  }

  /** Waits for the context, and throws if it could not be made. */
  public Features features() {
    return new Cancellation().await(started);
  }

  /**
   * Runs a task on the thread. Tasks with equal lanes keep their order. The future completes on the
   * thread, so what follows it must be quick or move elsewhere.
   */
  public <T> CompletableFuture<T> submit(Object lane, Function<Gl, T> work) {
    var result = new CompletableFuture<T>();
    Consumer<Gl> checked =
        gl -> {
          T value = work.apply(gl);
          gl.checkErrors();
          result.complete(value);
        };
    if (!tasks.offer(lane, new Task(lane, checked, result::completeExceptionally))) {
      result.completeExceptionally(new DeviceLost());
    }
    return result;
  }

  /** As {@link #submit}, with no value. */
  public CompletableFuture<Boolean> execute(Object lane, Consumer<Gl> work) {
    return submit(
        lane,
        gl -> {
          work.accept(gl);
          return true;
        });
  }

  /**
   * Takes over a fence. Only a task may call this. The future completes on the thread once the
   * fence is signalled, in the order of these calls, or fails if the commands have failed or the
   * device is lost.
   */
  public CompletableFuture<Gl> after(Fence fence) {
    var pending = new Pending(fence);
    fences.add(pending);
    return pending.signalled;
  }

  /** The lane of the running task. Only a task may call this. */
  public Object currentLane() {
    return currentLane;
  }

  /** Completes on the thread when the device has run the commands of the lane's tasks so far. */
  public CompletableFuture<Gl> fence(Object lane) {
    return submit(lane, gl -> after(gl.fence())).thenCompose(signalled -> signalled);
  }

  /** How long the current task has run or the oldest fence has waited, whichever is longer. */
  public Duration stuckFor() {
    long task = taskSince;
    long fence = fenceSince;
    long now = System.nanoTime();
    return Duration.ofNanos(Math.max(task == 0 ? 0 : now - task, fence == 0 ? 0 : now - fence));
  }

  /** Runs the tasks and fences that are here, then ends the context. Gives up on a hung thread. */
  @Override
  public void close() {
    tasks.close();
    closing = true;
    try {
      thread.join(TimeUnit.SECONDS.toMillis(5));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(ShareGroup group, boolean usesResources) {
    try (Gl gl = group.attach()) {
      started.complete(gl.features());
      boolean takesTurns = usesResources && gl.features().has(Quirk.CONTEXTS_RACE);
      serve(gl, takesTurns ? group.contextLock() : new ReentrantLock());
    } catch (InterruptedException | RuntimeException | LinkageError e) {
      if (!started.completeExceptionally(e)) {
        LOG.error("{} has ended", thread.getName(), e);
        onLost.run();
      }
    }
  }

  private void serve(Gl gl, Lock lock) throws InterruptedException {
    long pollNanos = MIN_POLL_NANOS;
    while (!closing || tasks.size() > 0 || !fences.isEmpty()) {
      FairQueue<Task>.Taken taken = tasks.poll(fences.isEmpty() ? Long.MAX_VALUE : pollNanos);
      if (taken != null) {
        pollNanos = MIN_POLL_NANOS;
      } else {
        pollNanos = Math.min(2 * pollNanos, MAX_POLL_NANOS);
        if (closing) {
          LockSupport.parkNanos(pollNanos);
        }
      }
      lock.lock();
      try {
        runBatch(gl, taken);
      } finally {
        lock.unlock();
      }
    }
  }

  private void runBatch(Gl gl, FairQueue<Task>.@Nullable Taken first) throws InterruptedException {
    long start = System.nanoTime();
    FairQueue<Task>.Taken taken = first;
    do {
      if (taken != null) {
        runTask(gl, taken.task());
        taken.done();
      }
      collectFences(gl);
      taken = System.nanoTime() - start < BATCH_NANOS ? tasks.poll(0) : null;
    } while (taken != null);
  }

  private void runTask(Gl gl, Task task) {
    taskSince = System.nanoTime();
    currentLane = task.lane();
    int earlierFences = fences.size();
    try {
      if (lost) {
        throw new DeviceLost();
      }
      task.work().accept(gl);
    } catch (RuntimeException | Error e) {
      noteLoss(e instanceof DeviceLost || gl.isLost());
      if (!(e instanceof Failure) && !lost) {
        LOG.error("a task on {} failed", thread.getName(), e);
      }
      fences.stream().skip(earlierFences).forEach(pending -> pending.failure = e);
      // What the task has left behind must not be blamed on the next one.
      takeError(gl);
      task.failed().accept(lost ? new DeviceLost() : e);
    } finally {
      taskSince = 0;
      currentLane = this;
    }
  }

  private void collectFences(Gl gl) {
    failPendingIfOutOfMemory(gl);
    for (Pending next = fences.peek(); next != null; next = fences.peek()) {
      fenceSince = next.since;
      try {
        if (!lost && !next.fence.isSignalled()) {
          return;
        }
        // A reset signals every fence, though the commands before it never ran.
        noteLoss(gl.isLost());
      } catch (DeviceLost e) {
        noteLoss(true);
      }
      RuntimeException late = takeError(gl);
      failPendingIfOutOfMemory(gl);
      fences.remove().fence.close();
      Throwable failure = lost ? new DeviceLost() : next.failure != null ? next.failure : late;
      if (failure != null) {
        next.signalled.completeExceptionally(failure);
      } else {
        next.signalled.complete(gl);
      }
    }
    fenceSince = 0;
  }

  private @Nullable RuntimeException takeError(Gl gl) {
    try {
      gl.checkErrors();
      return null;
    } catch (RuntimeException e) {
      noteLoss(e instanceof DeviceLost);
      return e;
    }
  }

  private void failPendingIfOutOfMemory(Gl gl) {
    if (seenOutOfMemoryErrors != gl.outOfMemoryErrors()) {
      seenOutOfMemoryErrors = gl.outOfMemoryErrors();
      fences.forEach(pending -> pending.failure = new DeviceOutOfMemory());
    }
  }

  private void noteLoss(boolean happened) {
    if (happened && !lost) {
      lost = true;
      onLost.run();
    }
  }
}
