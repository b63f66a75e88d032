package dev.framewire.server.engine.stream.command;

import dev.framewire.server.base.Limit;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** Sends a stream's results and reads, from the call's thread, and keeps it from running ahead. */
public final class CommandReplies {
  private static final int MAX_RESULTS = 256;
  private static final int MAX_SLOTS = 8;
  private static final long MAX_SLOT_BYTES = 48L << 20;

  private final StreamGlQueue glQueue;
  private final SendQueue sendQueue;
  private final Backlog results;
  private final Backlog slots;

  public CommandReplies(StreamGlQueue glQueue, SendQueue sendQueue) {
    this.glQueue = glQueue;
    this.sendQueue = sendQueue;
    results = new Backlog(glQueue.cancellation(), MAX_RESULTS, 0);
    slots = new Backlog(glQueue.cancellation(), MAX_SLOTS, MAX_SLOT_BYTES);
  }

  /** Sends a command's result, once the driver has been given its work. */
  public void result(long command, CompletableFuture<StreamSink.Outcome> outcome) {
    CompletableFuture<?> issued = glQueue.issued();
    results.add(
        sendQueue.post(
            sink -> {
              glQueue.cancellation().await(issued);
              sink.result(command, glQueue.cancellation().await(outcome));
            }),
        0);
  }

  /** Waits until the stream may take more pack memory. */
  public void makeRoom(int bytes) {
    slots.makeRoom(glQueue.worker().pack(), bytes);
  }

  /** Takes over a pack slot. */
  public void send(
      CompletableFuture<Lease> slot, int bytes, BiConsumer<StreamSink, ByteBuffer> task) {
    sendAll(List.of(slot), bytes, index -> task);
  }

  /** Takes over pack slots, all of them even if it throws. */
  public void sendAll(
      List<CompletableFuture<Lease>> all,
      int bytes,
      IntFunction<BiConsumer<StreamSink, ByteBuffer>> tasks) {
    CompletableFuture<?> last = CompletableFuture.completedFuture(true);
    for (int i = 0; i < all.size(); i++) {
      last = sendQueue.post(all.get(i), tasks.apply(i));
    }
    track(last, bytes);
  }

  /** Counts pack memory as the stream's until {@code sent} completes. */
  public void track(CompletableFuture<?> sent, int bytes) {
    slots.add(sent, bytes);
  }

  /** Announces the bytes of a read. */
  public void startRead(long command, long size) {
    glQueue.limits().check(Limit.STREAM_BYTES, size, "the bytes of a read");
    sendQueue.post(sink -> sink.readStart(command, size));
  }
}
