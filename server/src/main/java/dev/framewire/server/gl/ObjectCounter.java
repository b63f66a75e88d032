package dev.framewire.server.gl;

import java.util.concurrent.atomic.AtomicLong;

/** Counts the live GL objects of a share group, and their estimated memory. Thread-safe. */
public final class ObjectCounter {
  private final AtomicLong objects = new AtomicLong();
  private final AtomicLong bytes = new AtomicLong();

  ObjectCounter() {}

  public long objects() {
    return objects.get();
  }

  public long bytes() {
    return bytes.get();
  }

  void add(int objectCount, long byteCount) {
    objects.addAndGet(objectCount);
    bytes.addAndGet(byteCount);
  }
}
