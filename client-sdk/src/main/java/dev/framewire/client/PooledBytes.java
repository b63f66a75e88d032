package dev.framewire.client;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Bytes that may go back to a client's {@link ByteBufferPool}. Thread-safe. */
final class PooledBytes {
  private final ByteBufferPool memory;
  private final AtomicReference<@Nullable ByteBuffer> bytes;

  /** Takes over a buffer from the memory, whose content runs from 0 to its limit. */
  PooledBytes(ByteBufferPool memory, ByteBuffer bytes) {
    this.memory = memory;
    this.bytes = new AtomicReference<>(bytes);
  }

  ByteBuffer view() {
    ByteBuffer held = bytes.get();
    if (held == null) {
      throw new IllegalStateException("the bytes have been released");
    }
    return held.asReadOnlyBuffer().rewind().order(ByteOrder.LITTLE_ENDIAN);
  }

  boolean isReleased() {
    return bytes.get() == null;
  }

  void release() {
    ByteBuffer held = bytes.getAndSet(null);
    if (held != null) {
      memory.release(held);
    }
  }
}
