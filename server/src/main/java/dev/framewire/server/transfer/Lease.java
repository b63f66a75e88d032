package dev.framewire.server.transfer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.DeviceLost;
import dev.framewire.server.gl.Gl;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One buffer of a {@link BufferPool}, with one owner at a time. The owner closes it, from any
 * thread, once nothing can read {@link #bytes} any more, or hands it to the device with {@link
 * #pack} or {@link #unpack}.
 */
public final class Lease implements AutoCloseable {
  private final BufferPool pool;
  private final Buffer buffer;
  private final int size;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable ByteBuffer mapped;

  Lease(BufferPool pool, Buffer buffer, int size) {
    this.pool = pool;
    this.buffer = buffer;
    this.size = size;
  }

  /** For GL commands. It may be longer than the size that was asked for. */
  public Buffer buffer() {
    return buffer;
  }

  /** A new little-endian view of the slot's mapped memory. */
  public ByteBuffer bytes() {
    ByteBuffer memory = mapped;
    if (memory == null) {
      throw new IllegalStateException("the slot is not mapped");
    }
    return memory.duplicate().order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Fences the commands that have written this slot. The future gives the lease back, mapped, when
   * they are done; if it fails, the lease is closed. Only a task of the pool's thread may call
   * this.
   */
  public CompletableFuture<Lease> pack(Gl gl) {
    return pool.thread()
        .after(gl.packFence(buffer, size))
        .handle(
            (signalled, thrown) -> {
              if (thrown != null) {
                close();
                throw Failure.of(thrown);
              }
              return map();
            });
  }

  /**
   * Unmaps the slot, runs commands that read it, and closes the lease when the device is done with
   * them, which is when the future completes. Only a task of the pool's thread may call this.
   */
  public CompletableFuture<Gl> unpack(Gl gl, Consumer<Buffer> commands) {
    CompletableFuture<Gl> done;
    mapped = null;
    try {
      buffer.unmap();
      commands.accept(buffer);
    } finally {
      // Commands before a failed one may still be reading.
      done =
          pool.thread()
              .after(gl.unpackFence(buffer, size))
              .whenComplete((signalled, thrown) -> close());
    }
    return done;
  }

  /**
   * As {@link #unpack}, from any thread, in a task of the given lane. The future completes when the
   * commands have been issued.
   */
  public CompletableFuture<?> unpackLater(Object lane, Consumer<Buffer> commands) {
    var started = new AtomicBoolean();
    return pool.thread()
        .execute(
            lane,
            gl -> {
              started.set(true);
              unpack(gl, commands);
            })
        .whenComplete(
            (issued, thrown) -> {
              if (!started.get() || thrown instanceof DeviceLost) {
                close();
              }
            });
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      mapped = null;
      pool.release(buffer);
    }
  }

  Lease map() {
    try {
      mapped = buffer.map(Math.max(1, size)).slice(0, size);
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }
}
