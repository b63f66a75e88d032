package dev.framewire.server.transfer;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlThread;
import java.util.ArrayDeque;
import java.util.Deque;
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
  private final Deque<PixelBuffer> idle = new ArrayDeque<>();

  private long idleBytes;
  private long leasedBytes;
  private int leases;

  public BufferPool(GlThread thread, Buffer.Usage usage, long budget) {
    this.thread = thread;
    this.usage = usage;
    this.budget = budget;
  }

  /**
   * A pack buffer, for commands that write all {@code size} bytes and then {@link Lease#pack}. Only
   * a task of the pool's thread may call this.
   */
  public Lease acquire(Gl gl, int size) {
    return take(gl, thread.currentLane(), size).stamp();
  }

  /** A mapped unpack buffer. Until it is written, it holds zeros or the same tenant's old bytes. */
  public CompletableFuture<Lease> acquireMapped(Object lane, int size) {
    PixelBuffer ready = takeIdle(lane, size, true);
    if (ready != null) {
      return CompletableFuture.completedFuture(new Lease(this, ready, lane, size).map());
    }
    return thread.submit(lane, gl -> take(gl, lane, size).map());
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

  void release(PixelBuffer buffer) {
    if (buffer.buffer().isPersistent()) {
      keep(buffer);
      return;
    }
    // The buffer comes back even if the context is lost, so that the device can be retired.
    thread
        .execute(this, gl -> buffer.buffer().unmap())
        .whenComplete((unmapped, thrown) -> keep(buffer));
  }

  private Lease take(Gl gl, Object lane, int size) {
    PixelBuffer buffer = takeIdle(lane, size, false);
    if (buffer == null) {
      // Rounding up must not pass what a ByteBuffer can hold.
      int capacity = (int) Math.min(sizeClass(size), Integer.MAX_VALUE - 63);
      trim(gl, budget - capacity);
      buffer = new PixelBuffer(gl, usage, capacity);
      lend(buffer);
    }
    return new Lease(this, buffer, lane, size);
  }

  private void keep(PixelBuffer buffer) {
    if (takeBack(buffer)) {
      thread.execute(this, gl -> trim(gl, budget));
    }
  }

  private synchronized void lend(PixelBuffer buffer) {
    leases++;
    leasedBytes += buffer.capacity();
  }

  /** Returns true if the pool is over its budget. */
  private synchronized boolean takeBack(PixelBuffer buffer) {
    leases--;
    leasedBytes -= buffer.capacity();
    idle.addFirst(buffer);
    idleBytes += buffer.capacity();
    return idleBytes + leasedBytes > budget;
  }

  /** Prefers a buffer of the lane's own tenant, which needs no zeroing. */
  private synchronized @Nullable PixelBuffer takeIdle(Object lane, int size, boolean persistent) {
    PixelBuffer best = null;
    for (PixelBuffer buffer : idle) {
      if (buffer.capacity() == sizeClass(size)
          && (!persistent || buffer.buffer().isPersistent())
          && (best == null || (buffer.belongsTo(lane) && !best.belongsTo(lane)))) {
        best = buffer;
      }
    }
    if (best != null) {
      idle.remove(best);
      idleBytes -= best.capacity();
      lend(best);
    }
    return best;
  }

  @SuppressWarnings("UnusedVariable") // The context shows that this runs on the pool's thread.
  private void trim(Gl gl, long bytes) {
    for (PixelBuffer spare = takeSpare(bytes); spare != null; spare = takeSpare(bytes)) {
      spare.buffer().close();
    }
  }

  private synchronized @Nullable PixelBuffer takeSpare(long bytes) {
    if (idle.isEmpty() || idleBytes + leasedBytes <= bytes) {
      return null;
    }
    PixelBuffer oldest = idle.removeLast();
    idleBytes -= oldest.capacity();
    return oldest;
  }
}
