package dev.framewire.server.base;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A fair queue: each task belongs to a lane, such as a call, and the lane that has used the least
 * time is served next. Tasks of one lane keep their order. Thread-safe.
 */
public final class FairQueue<T> {
  /** A task that has left the queue. Its taker calls {@link #done} when it has run. */
  public final class Taken {
    private final Lane lane;
    private final T task;
    private final long start = ticker.nanos();

    private Taken(Lane lane, T task) {
      this.lane = lane;
      this.task = task;
    }

    public T task() {
      return task;
    }

    /** Charges the lane for the time since the task was taken. */
    public void done() {
      lock.lock();
      try {
        lane.usedNanos += ticker.nanos() - start;
        lane.running--;
      } finally {
        lock.unlock();
      }
    }
  }

  private final class Lane {
    final Deque<T> tasks = new ArrayDeque<>();
    long usedNanos;
    int running;
  }

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition arrived = lock.newCondition();
  private final Map<Object, Lane> lanes = new LinkedHashMap<>();
  private final Ticker ticker;

  /** The used time of the lane served last. A lane that wakes up starts from here. */
  private long virtualTime;

  private int size;
  private boolean closed;

  public FairQueue() {
    this(Ticker.SYSTEM);
  }

  FairQueue(Ticker ticker) {
    this.ticker = ticker;
  }

  /** Adds a task to the lane with this key, or returns false if the queue is closed. */
  public boolean offer(Object laneKey, T task) {
    lock.lock();
    try {
      if (closed) {
        return false;
      }
      Lane lane = lanes.computeIfAbsent(laneKey, key -> new Lane());
      // A lane earns no credit while it is idle.
      lane.usedNanos = Math.max(lane.usedNanos, virtualTime);
      lane.tasks.add(task);
      size++;
      arrived.signal();
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** The next task; null after the timeout, or at once if the queue is closed and empty. */
  public @Nullable Taken poll(long timeoutNanos) throws InterruptedException {
    lock.lock();
    try {
      long left = timeoutNanos;
      while (size == 0) {
        if (closed || left <= 0) {
          return null;
        }
        left = arrived.awaitNanos(left);
      }
      Lane next = requireNonNull(leastServed());
      virtualTime = Math.max(virtualTime, next.usedNanos);
      size--;
      next.running++;
      return new Taken(next, next.tasks.remove());
    } finally {
      lock.unlock();
    }
  }

  private @Nullable Lane leastServed() {
    Lane best = null;
    for (Iterator<Lane> all = lanes.values().iterator(); all.hasNext(); ) {
      Lane lane = all.next();
      if (!lane.tasks.isEmpty()) {
        if (best == null || lane.usedNanos < best.usedNanos) {
          best = lane;
        }
      } else if (lane.running == 0 && lane.usedNanos <= virtualTime) {
        all.remove();
      }
    }
    return best;
  }

  public int size() {
    lock.lock();
    try {
      return size;
    } finally {
      lock.unlock();
    }
  }

  /** Refuses new tasks. Those already here can still be taken. */
  public void close() {
    lock.lock();
    try {
      closed = true;
      arrived.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
