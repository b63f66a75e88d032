package dev.framewire.server.engine.device;

import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.gl.DeviceOutOfMemory;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.render.pass.Drawing;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Runs one drawing on a worker, as one GL task for each step. */
final class DrawSteps<T> {
  /**
   * A GPU takes commands much faster than it runs them. A long drawing stays at most twice this
   * many steps ahead of it, so that another client's frame does not queue behind all of it.
   */
  private static final int STEPS_PER_FENCE = 8;

  private final Worker worker;
  private final DrawRequest drawRequest;
  private final BiFunction<Gl, Drawing.Picture, T> read;
  private final BiConsumer<Gl, Drawing> afterStep;
  private final CompletableFuture<T> result = new CompletableFuture<>();
  private CompletableFuture<?> earlierSteps = CompletableFuture.completedFuture(true);
  private @Nullable Drawing drawing;
  private int steps;
  private long outOfMemoryErrors;
  private volatile boolean wasRead;

  DrawSteps(
      Worker worker,
      DrawRequest drawRequest,
      BiFunction<Gl, Drawing.Picture, T> read,
      BiConsumer<Gl, Drawing> afterStep) {
    this.afterStep = afterStep;
    this.worker = worker;
    this.drawRequest = drawRequest;
    this.read = read;
  }

  CompletableFuture<T> start() {
    queueStep();
    return result;
  }

  /** True once the picture has been handed over, which must not happen twice. */
  boolean wasRead() {
    return wasRead;
  }

  private void queueStep() {
    worker
        .thread()
        .submit(drawRequest.lane(), this::step)
        .whenComplete(
            (value, thrown) -> {
              if (thrown != null) {
                result.completeExceptionally(thrown);
              } else if (value.isPresent()) {
                result.complete(value.get());
              } else {
                queueNext();
              }
            });
  }

  private void queueNext() {
    if (++steps % STEPS_PER_FENCE != 0) {
      queueStep();
      return;
    }
    CompletableFuture<?> earlier = earlierSteps;
    earlierSteps = worker.thread().fence(drawRequest.lane());
    earlier.whenComplete((signalled, thrown) -> queueStep());
  }

  private Optional<T> step(Gl gl) {
    long start = System.nanoTime();
    boolean more = false;
    try {
      drawRequest.cancellation().check();
      if (drawing == null) {
        outOfMemoryErrors = gl.outOfMemoryErrors();
        drawing =
            worker
                .renderer(gl)
                .begin(drawRequest.plan(), drawRequest.resources(), drawRequest.region());
      }
      boolean complete = drawing.step();
      // Checked before the read, so that a drawing that lacked memory can still be repeated.
      gl.checkErrors();
      if (gl.outOfMemoryErrors() != outOfMemoryErrors) {
        // Another task got the error, but a driver may report one late, so it could be this one's.
        throw new DeviceOutOfMemory();
      }
      if (complete) {
        T value = read.apply(gl, drawing.picture());
        wasRead = true;
        return Optional.of(value);
      }
      afterStep.accept(gl, drawing);
      more = true;
      return Optional.empty();
    } finally {
      if (!more && drawing != null) {
        drawing.close();
      }
      worker.chargeRenderTargets(!more);
      drawRequest.timings().addSince(Stage.DRAW, start);
    }
  }
}
