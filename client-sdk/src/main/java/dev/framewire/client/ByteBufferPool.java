package dev.framewire.client;

import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The buffers of raw frames. They lie outside the heap, and are reused once released. A buffer is
 * only ever freed by the garbage collector, so no mistake of a caller's can crash the JVM.
 * Thread-safe.
 */
final class ByteBufferPool {
  /**
   * Direct buffers put no pressure on the collector that has to free them. A caller who keeps or
   * drops frames without releasing them therefore gets heap buffers beyond this many bytes.
   */
  private static final long MAX_DIRECT = Math.min(512L << 20, Runtime.getRuntime().maxMemory() / 2);

  private static final long MAX_SPARE = 128L << 20;
  private static final int MIN_DIRECT = 64 << 10;
  private static final AtomicLong DIRECT = new AtomicLong();

  private final ArrayDeque<ByteBuffer> spare = new ArrayDeque<>();
  private long spareBytes;

  /** A buffer with {@code size} bytes remaining, which may hold an earlier frame. */
  ByteBuffer acquire(int size) {
    ByteBuffer reused = reuse(size);
    if (reused != null) {
      return reused.clear().limit(size);
    }
    if (size < MIN_DIRECT || DIRECT.get() + size > MAX_DIRECT) {
      return ByteBuffer.allocate(size);
    }
    ByteBuffer buffer = ByteBuffer.allocateDirect(size);
    DIRECT.addAndGet(size);
    Collector.CLEANER.register(buffer, () -> DIRECT.addAndGet(-size));
    return buffer;
  }

  synchronized void release(ByteBuffer buffer) {
    if (buffer.capacity() < MIN_DIRECT) {
      return;
    }
    spare.addFirst(buffer);
    spareBytes += buffer.capacity();
    while (spareBytes > MAX_SPARE) {
      spareBytes -= spare.removeLast().capacity();
    }
  }

  synchronized void clear() {
    spare.clear();
    spareBytes = 0;
  }

  private synchronized @Nullable ByteBuffer reuse(int size) {
    for (Iterator<ByteBuffer> buffers = spare.iterator(); buffers.hasNext(); ) {
      ByteBuffer buffer = buffers.next();
      if (buffer.capacity() >= size && buffer.capacity() / 2 <= size) {
        buffers.remove();
        spareBytes -= buffer.capacity();
        return buffer;
      }
    }
    return null;
  }

  /** Starts its thread only when the first large raw frame arrives. */
  private static final class Collector {
    static final Cleaner CLEANER = Cleaner.create();
  }
}
