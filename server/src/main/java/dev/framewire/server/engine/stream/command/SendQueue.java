package dev.framewire.server.engine.stream.command;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Threads;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The thread that sends a stream's messages, in the order in which they were posted. It waits for
 * fences and for the client, so that the stream's commands need not. Thread-safe.
 */
public final class SendQueue implements AutoCloseable {
  private static final ThreadFactory THREADS = Threads.named("stream-sender");

  private final ExecutorService thread = Executors.newSingleThreadExecutor(THREADS);
  private final Cancellation cancellation;
  private final StreamSink sink;

  public SendQueue(Cancellation cancellation, StreamSink sink) {
    this.cancellation = cancellation;
    this.sink = sink;
  }

  /** The future completes when the task has run or has been dropped. A failure ends the stream. */
  public CompletableFuture<?> post(Consumer<StreamSink> task) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            cancellation.check();
            task.accept(sink);
          } catch (RuntimeException | Error e) {
            cancellation.cancel(Failure.of(e));
            throw e;
          }
        },
        thread);
  }

  /** As {@link #post}, once the device has filled a slot. The slot goes back whatever happens. */
  CompletableFuture<?> post(
      CompletableFuture<Lease> slot, BiConsumer<StreamSink, ByteBuffer> task) {
    return post(to -> task.accept(to, cancellation.await(slot).bytes()))
        .whenComplete((sent, thrown) -> slot.thenAccept(Lease::close));
  }

  /** Returns when the last task has ended, which is soon if the stream is cancelled. */
  public void drain() {
    post(to -> {}).handle((sent, thrown) -> true).join();
  }

  @Override
  public void close() {
    thread.shutdown();
  }
}
