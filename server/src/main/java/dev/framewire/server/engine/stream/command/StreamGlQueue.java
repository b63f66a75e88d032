package dev.framewire.server.engine.stream.command;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limits;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.DeviceOutOfMemory;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.IndexClamp;
import dev.framewire.server.gl.ShaderPass;
import dev.framewire.server.gl.TextureReader;
import dev.framewire.server.transfer.Lease;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Queues a stream's GL work on its worker. The work runs in order and on one context, so a write
 * needs no fence before its use. Thread-safe.
 */
public final class StreamGlQueue implements AutoCloseable {
  private final Call call;
  private final Worker worker;

  // Made when they are first needed, and used only on the worker's thread.
  private @Nullable TextureReader reader;
  private @Nullable ShaderPass pass;
  private @Nullable IndexClamp clamp;

  private volatile CompletableFuture<?> issued = CompletableFuture.completedFuture(true);

  public StreamGlQueue(Call call, Worker worker) {
    this.call = call;
    this.worker = worker;
  }

  public Call call() {
    return call;
  }

  public Worker worker() {
    return worker;
  }

  public Features features() {
    return worker.device().features();
  }

  public Limits limits() {
    return call.limits();
  }

  public Cancellation cancellation() {
    return call.cancellation();
  }

  /** Queues work that was checked beforehand. If it fails all the same, the stream ends. */
  public <T> CompletableFuture<T> submit(Function<Gl, T> work) {
    CompletableFuture<T> result = orEnd(worker.thread().submit(call, work));
    issued = result;
    return result;
  }

  /** As {@link #submit}, with no value. */
  public void run(Consumer<Gl> work) {
    submit(
        gl -> {
          work.accept(gl);
          return true;
        });
  }

  /** Completes when the driver has been given all the work so far. */
  CompletableFuture<?> issued() {
    return issued;
  }

  /** Ends the stream if the future fails. */
  public <T> CompletableFuture<T> orEnd(CompletableFuture<T> future) {
    return future.whenComplete(
        (value, thrown) -> {
          if (thrown != null) {
            cancellation().cancel(Failure.of(thrown));
          }
        });
  }

  /**
   * Makes an object on the worker. Waits even when cancelled, because the object needs an owner.
   */
  public <T> T create(Function<Gl, T> factory) {
    try {
      return new Cancellation().await(worker.thread().submit(call, factory));
    } catch (DeviceOutOfMemory e) {
      cancellation().await(worker.device().freeMemory());
      return new Cancellation().await(worker.thread().submit(call, factory));
    }
  }

  /**
   * Takes a pack slot, has commands fill all of it, and fences them. Runs on the worker. The caller
   * owns the slot that the future gives.
   */
  public CompletableFuture<Lease> pack(
      Gl gl, int size, Timings timings, Consumer<Buffer> commands) {
    Lease lease = worker.pack().acquire(gl, size);
    try {
      commands.accept(lease.buffer());
      long start = System.nanoTime();
      return lease
          .pack(gl)
          .whenComplete((mapped, thrown) -> timings.addSince(Stage.FENCE_WAIT, start));
    } catch (RuntimeException | Error e) {
      lease.close();
      throw e;
    }
  }

  public TextureReader reader(Gl gl) {
    if (reader == null) {
      reader = new TextureReader(gl);
    }
    return reader;
  }

  public ShaderPass pass(Gl gl) {
    if (pass == null) {
      pass = new ShaderPass(gl);
    }
    return pass;
  }

  public IndexClamp clamp(Gl gl) {
    if (clamp == null) {
      clamp = new IndexClamp(gl);
    }
    return clamp;
  }

  /** Returns when all the stream's work has left the worker's queue. */
  @Override
  public void close() {
    run(
        gl -> {
          Optional.ofNullable(reader).ifPresent(TextureReader::close);
          Optional.ofNullable(pass).ifPresent(ShaderPass::close);
          Optional.ofNullable(clamp).ifPresent(IndexClamp::close);
          gl.flush();
        });
    issued.handle((done, thrown) -> true).join();
  }
}
