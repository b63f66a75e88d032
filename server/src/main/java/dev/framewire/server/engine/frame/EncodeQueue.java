package dev.framewire.server.engine.frame;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * Runs a stateful encoder's steps on the shared pool: one at a time, in order, and each once its
 * pixels are mapped. After a step fails, the later ones fail too. One thread submits the steps.
 */
public final class EncodeQueue {
  private final Executor executor;
  private final Cancellation cancellation;
  private CompletableFuture<?> latest = CompletableFuture.completedFuture(true);

  public EncodeQueue(Call call, CpuPool encoders) {
    executor = encoders.lane(call);
    cancellation = call.cancellation();
  }

  /** The lease stays the caller's, who must keep it until the result completes. */
  public <T> CompletableFuture<T> submit(
      CompletableFuture<Lease> pixels, Timings timings, Function<ByteBuffer, T> step) {
    CompletableFuture<T> result =
        pixels.thenCombineAsync(
            latest,
            (lease, earlier) -> {
              cancellation.check();
              long start = System.nanoTime();
              T encoded = step.apply(lease.bytes());
              timings.addSince(Stage.ENCODE, start);
              return encoded;
            },
            executor);
    latest = result;
    return result;
  }

  /** Runs an action when the steps so far have ended, well or not. */
  void whenIdle(Runnable action) {
    latest.whenComplete((result, thrown) -> action.run());
  }
}
