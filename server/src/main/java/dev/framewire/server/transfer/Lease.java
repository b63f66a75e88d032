package dev.framewire.server.transfer;

import static java.util.Objects.requireNonNull;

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
  private final PixelBuffer buffer;
  private final Object lane;
  private final int size;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable ByteBuffer mapped;
  private volatile boolean claimed;

  Lease(BufferPool pool, PixelBuffer buffer, Object lane, int size) {
    this.pool = pool;
    this.buffer = buffer;
    this.lane = lane;
    this.size = size;
  }

  /** For GL commands. It may be longer than the size that was asked for. */
  public Buffer buffer() {
    return buffer.buffer();
  }

  /** A new little-endian view of the mapped memory. */
  public ByteBuffer bytes() {
    ByteBuffer memory = mapped;
    if (memory == null) {
      throw new IllegalStateException("the buffer is not mapped");
    }
    // Done here and not on mapping, so that a decoder and not the GL thread zeroes a large image.
    claim(memory);
    return memory.slice(0, size).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Fences the commands that have written this buffer. The future gives the lease back, mapped,
   * once they are proven to have run; if it fails, the lease is closed. Only a task of the pool's
   * thread may call this.
   */
  public CompletableFuture<Lease> pack(Gl gl) {
    buffer.requestReceipt();
    return pool.thread()
        .after(gl.packFence(buffer(), size))
        .thenApply(buffer::confirm)
        .handle(
            (memory, thrown) -> {
              if (thrown != null) {
                close();
                throw Failure.of(thrown);
              }
              mapped = memory;
              return this;
            });
  }

  /**
   * Unmaps the buffer, runs commands that read it, and closes the lease once they are proven to
   * have run, which is when the future completes. Only a task of the pool's thread may call this.
   */
  public CompletableFuture<Gl> unpack(Gl gl, Consumer<Buffer> commands) {
    CompletableFuture<Gl> done;
    claim(requireNonNull(mapped));
    mapped = null;
    try {
      buffer.stamp(0);
      commands.accept(buffer());
    } finally {
      // Commands before a failed one may still be reading.
      buffer.requestReceipt();
      done =
          pool.thread()
              .after(gl.unpackFence(buffer(), size))
              .thenApply(
                  signalled -> {
                    buffer.confirmRead(signalled);
                    return signalled;
                  })
              .whenComplete((confirmed, thrown) -> close());
    }
    return done;
  }

  /** As {@link #unpack}, from any thread, in a task of the lease's lane. */
  CompletableFuture<?> unpackLater(Consumer<Buffer> commands) {
    var started = new AtomicBoolean();
    return pool.thread()
        .submit(
            lane,
            gl -> {
              started.set(true);
              return unpack(gl, commands);
            })
        .whenComplete(
            (issued, thrown) -> {
              if (!started.get() || thrown instanceof DeviceLost) {
                close();
              }
            })
        .thenCompose(confirmed -> confirmed);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      mapped = null;
      pool.release(buffer);
    }
  }

  /** Prepares an unpack buffer for its writer. */
  Lease map() {
    return closingOnFailure(() -> mapped = buffer.mapForWriting());
  }

  /** Prepares a pack buffer for the device. */
  Lease stamp() {
    return closingOnFailure(
        () -> {
          claim(buffer.mapForWriting());
          buffer.stamp(size);
        });
  }

  private void claim(ByteBuffer memory) {
    if (!claimed) {
      claimed = true;
      buffer.handTo(lane, memory);
    }
  }

  private Lease closingOnFailure(Runnable step) {
    try {
      step.run();
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }
}
