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
  /** For the two pools together. Pack buffers get two thirds. */
  private static final long POOL_BYTES = 384L << 20;

  private final Device device;
  private final GlThread thread;
  private final BufferPool pack;
  private final BufferPool unpack;
  private final AtomicInteger users = new AtomicInteger();
  private @Nullable Renderer renderer;

  private long chargedBytes;

  /** {@code workers} is how many share the memory for pixel buffers. */
  Worker(Device device, GlThread thread, int workers) {
    long poolBytes = MemoryBudget.PIXEL_BUFFERS.cap(POOL_BYTES * workers) / workers;
    this.device = device;
    this.thread = thread;
    pack = new BufferPool(thread, Buffer.Usage.PACK, poolBytes / 3 * 2);
    unpack = new BufferPool(thread, Buffer.Usage.UNPACK, poolBytes / 3);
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

  /**
   * Counts the render targets in the device's budget, which evicts idle scenes. If that is not
   * enough when a drawing has ended, the idle targets go too. Only a task may call this.
   */
  void chargeRenderTargets(boolean drawingEnded) {
    if (renderer == null) {
      return;
    }
    long more = renderer.bytes() - chargedBytes;
    chargedBytes += more;
    if (!device.resources().chargeRenderTargets(more) && drawingEnded) {
      renderer.trim();
      chargeRenderTargets(false);
    }
  }

  CompletableFuture<?> freeMemory() {
    return thread.execute(
        this,
        gl -> {
          if (renderer != null) {
            renderer.trim();
          }
          chargeRenderTargets(false);
          pack.clear(gl);
          unpack.clear(gl);
          gl.flush();
        });
  }
}
