package dev.framewire.server.transfer;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlThread;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Reuses the pack or the unpack buffers of one GL thread, in size classes under a byte budget.
 *
 * <p>The pool never makes a caller wait for a leased buffer, since its holder may be waiting for a
 * client that has stopped reading. A caller may always take one buffer, and asks {@link #hasRoom}
 * before it takes more. Buffers beyond the budget are deleted as they come back. Thread-safe.
 */
public final class BufferPool {
  private static final int MIN_BYTES = 64 << 10;

  private final GlThread thread;
  private final Buffer.Usage usage;
  private final long budget;

  /** The most recently used is first. */
  private final Deque<Buffer> idle = new ArrayDeque<>();

  private long idleBytes;
  private long leasedBytes;
  private int leases;

  public BufferPool(GlThread thread, Buffer.Usage usage, long budget) {
    this.thread = thread;
    this.usage = usage;
    this.budget = budget;
  }

  /** A buffer that is not mapped yet. Only a task of the pool's thread may call this. */
  public Lease acquire(Gl gl, int size) {
    Buffer buffer = takeIdle(size);
    if (buffer == null) {
      long capacity = sizeClass(size);
      trim(gl, budget - capacity);
      buffer = Buffer.create(gl, usage, capacity);
      lend(buffer);
    }
    return new Lease(this, buffer, size);
  }

  /** A mapped buffer to write into. It holds earlier users' bytes until it is written. */
  public CompletableFuture<Lease> acquireMapped(Object lane, int size) {
    Buffer ready = thread.features().persistentMapping() ? takeIdle(size) : null;
    if (ready != null) {
      return CompletableFuture.completedFuture(new Lease(this, ready, size).map());
    }
    return thread.submit(lane, gl -> acquire(gl, size).map());
  }

  /** True if one more buffer of this size stays within the budget. */
  public synchronized boolean hasRoom(int size) {
    return leasedBytes + sizeClass(size) <= budget;
  }

  /** Deletes every idle buffer. Only a task of the pool's thread may call this. */
  public void clear(Gl gl) {
    trim(gl, 0);
  }

  /** The number of buffers that are leased. */
  public synchronized int leases() {
    return leases;
  }

  public synchronized long leasedBytes() {
    return leasedBytes;
  }

  public synchronized long idleBytes() {
    return idleBytes;
  }

  /** Four classes to each doubling, so that under a quarter of a buffer is wasted. */
  static long sizeClass(int size) {
    long step = Math.max(MIN_BYTES, Integer.highestOneBit(size) / 4);
    return Math.max(1, (size + step - 1) / step) * step;
  }

  GlThread thread() {
    return thread;
  }

  void release(Buffer buffer) {
    if (buffer.isPersistent()) {
      keep(buffer);
      return;
    }
    // The buffer comes back even if the context is lost, so that the device can be retired.
    thread.execute(this, gl -> buffer.unmap()).whenComplete((unmapped, thrown) -> keep(buffer));
  }

  private void keep(Buffer buffer) {
    if (takeBack(buffer)) {
      thread.execute(this, gl -> trim(gl, budget));
    }
  }

  private synchronized void lend(Buffer buffer) {
    leases++;
    leasedBytes += buffer.bytes();
  }

  /** Returns true if the pool is over its budget. */
  private synchronized boolean takeBack(Buffer buffer) {
    leases--;
    leasedBytes -= buffer.bytes();
    idle.addFirst(buffer);
    idleBytes += buffer.bytes();
    return idleBytes + leasedBytes > budget;
  }

  private synchronized @Nullable Buffer takeIdle(int size) {
    long capacity = sizeClass(size);
    for (Iterator<Buffer> all = idle.iterator(); all.hasNext(); ) {
      Buffer buffer = all.next();
      if (buffer.bytes() == capacity) {
        all.remove();
        idleBytes -= capacity;
        lend(buffer);
        return buffer;
      }
    }
    return null;
  }

  @SuppressWarnings("UnusedVariable") // The context shows that this runs on the pool's thread.
  private void trim(Gl gl, long bytes) {
    for (Buffer spare = takeSpare(bytes); spare != null; spare = takeSpare(bytes)) {
      spare.close();
    }
  }

  private synchronized @Nullable Buffer takeSpare(long bytes) {
    if (idle.isEmpty() || idleBytes + leasedBytes <= bytes) {
      return null;
    }
    Buffer oldest = idle.removeLast();
    idleBytes -= oldest.bytes();
    return oldest;
  }
}
