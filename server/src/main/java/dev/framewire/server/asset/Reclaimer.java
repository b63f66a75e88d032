package dev.framewire.server.asset;

import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Triggers garbage collection so that evicted files are freed. Their memory is off the heap, so
 * they would never cause a collection themselves. Thread-safe.
 */
final class Reclaimer {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final long MIN_SLACK = 16L << 20;
  private static final long MAX_SLACK = 512L << 20;
  private static final int MAX_DROPPED_FILES = 5000;

  private final long slack;
  private final long ceiling;
  private final AtomicLong liveBytes = new AtomicLong();
  private long droppedBytes;
  private int droppedFiles;

  Reclaimer(long budget) {
    slack = Math.max(MIN_SLACK, Math.min(MAX_SLACK, budget / 4));
    // Calls and loaded scenes keep evicted files alive.
    ceiling = budget + Math.max(budget, Integer.MAX_VALUE);
  }

  /** Counts a buffer until neither it nor any slice is reachable, and then runs {@code free}. */
  void watch(ByteBuffer root, Runnable free) {
    long size = root.capacity();
    liveBytes.addAndGet(size);
    CLEANER.register(
        root,
        () -> {
          free.run();
          liveBytes.addAndGet(-size);
        });
  }

  synchronized void dropped(long bytes) {
    droppedBytes += bytes;
    droppedFiles++;
  }

  void collectIfDue() {
    if (takeDue()) {
      System.gc();
    }
  }

  boolean isOverdrawn() {
    return liveBytes.get() > ceiling;
  }

  private synchronized boolean takeDue() {
    if (isOverdrawn()) {
      // What held the files may have ended since, so refusals lead to another collection.
      droppedBytes += slack / 4;
    }
    if (droppedBytes < slack && droppedFiles < MAX_DROPPED_FILES) {
      return false;
    }
    droppedBytes = 0;
    droppedFiles = 0;
    return true;
  }
}
