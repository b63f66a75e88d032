package dev.framewire.server.engine.device;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.MemoryBudget;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.DeviceOutOfMemory;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlThread;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.render.pass.Renderer;
import dev.framewire.server.transfer.BufferPool;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A render thread, with its renderer and its pools of pixel buffers. Thread-safe. */
public final class Worker {
  private static final long PACK_BUDGET = MemoryBudget.PIXEL_BUFFERS.cap(384L << 20) / 3 * 2;
  private static final long UNPACK_BUDGET = PACK_BUDGET / 2;

  private final Device device;
  private final GlThread thread;
  private final BufferPool pack;
  private final BufferPool unpack;
  private final AtomicInteger users = new AtomicInteger();
  private @Nullable Renderer renderer;

  Worker(Device device, GlThread thread) {
    this.device = device;
    this.thread = thread;
    pack = new BufferPool(thread, Buffer.Usage.PACK, PACK_BUDGET);
    unpack = new BufferPool(thread, Buffer.Usage.UNPACK, UNPACK_BUDGET);
  }

  public Device device() {
    return device;
  }

  public GlThread thread() {
    return thread;
  }

  public BufferPool pack() {
    return pack;
  }

  public BufferPool unpack() {
    return unpack;
  }

  /** Only a task of this worker's thread may call this. */
  public Renderer renderer(Gl gl) {
    if (renderer == null) {
      renderer = new Renderer(gl);
    }
    return renderer;
  }

  /**
   * Draws a region in steps, between which other lanes run. If the device runs out of memory, it
   * frees what it can and draws once more.
   *
   * @param read runs on the thread with the complete picture, which is valid only until it returns
   */
  public <T> CompletableFuture<T> draw(
      DrawRequest drawRequest, BiFunction<Gl, Drawing.Picture, T> read) {
    return draw(drawRequest, read, (gl, unfinished) -> {});
  }

  /**
   * As {@link #draw(DrawRequest, BiFunction)}, and calls {@code afterStep} after each step but the
   * last.
   */
  public <T> CompletableFuture<T> draw(
      DrawRequest drawRequest,
      BiFunction<Gl, Drawing.Picture, T> read,
      BiConsumer<Gl, Drawing> afterStep) {
    var first = new DrawSteps<>(this, drawRequest, read, afterStep);
    return first
        .start()
        .exceptionallyCompose(
            thrown ->
                Failure.of(thrown) instanceof DeviceOutOfMemory && !first.wasRead()
                    ? device
                        .freeMemory()
                        .thenCompose(
                            freed -> new DrawSteps<>(this, drawRequest, read, afterStep).start())
                    : CompletableFuture.failedFuture(thrown));
  }

  /** The number of jobs and streams that were sent here and have not ended. */
  AtomicInteger users() {
    return users;
  }

  CompletableFuture<?> freeMemory() {
    return thread.execute(
        this,
        gl -> {
          if (renderer != null) {
            renderer.trim();
          }
          pack.clear(gl);
          unpack.clear(gl);
          gl.flush();
        });
  }
}
