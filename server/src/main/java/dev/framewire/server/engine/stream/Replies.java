package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Limit;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** Sends a stream's results and reads, from the call's thread, and keeps it from running ahead. */
final class Replies {
  private static final int MOST_RESULTS = 256;
  private static final int MOST_SLOTS = 8;
  private static final long MOST_SLOT_BYTES = 48L << 20;

  private final Workbench bench;
  private final Outbox outbox;
  private final Backlog results;
  private final Backlog slots;

  Replies(Workbench bench, Outbox outbox) {
    this.bench = bench;
    this.outbox = outbox;
    results = new Backlog(bench.cancellation(), MOST_RESULTS, 0);
    slots = new Backlog(bench.cancellation(), MOST_SLOTS, MOST_SLOT_BYTES);
  }

  /** Sends a command's result, once the driver has been given its work. */
  void result(long command, CompletableFuture<StreamSink.Outcome> outcome) {
    CompletableFuture<?> issued = bench.issued();
    results.add(
        outbox.post(
            sink -> {
              bench.cancellation().await(issued);
              sink.result(command, bench.cancellation().await(outcome));
            }),
        0);
  }

  /** Waits until the stream may take more pack memory. */
  void makeRoom(int bytes) {
    slots.makeRoom(bench.worker().pack(), bytes);
  }

  /** Takes over a pack slot. */
  void send(CompletableFuture<Lease> slot, int bytes, BiConsumer<StreamSink, ByteBuffer> task) {
    sendAll(List.of(slot), bytes, index -> task);
  }

  /** Takes over pack slots, all of them even if it throws. */
  void sendAll(
      List<CompletableFuture<Lease>> all,
      int bytes,
      IntFunction<BiConsumer<StreamSink, ByteBuffer>> tasks) {
    CompletableFuture<?> last = CompletableFuture.completedFuture(true);
    for (int i = 0; i < all.size(); i++) {
      last = outbox.post(all.get(i), tasks.apply(i));
    }
    slots.add(last, bytes);
  }

  /** Announces the bytes of a read. */
  void startRead(long command, long size) {
    bench.limits().check(Limit.STREAM_BYTES, size, "the bytes of a read");
    outbox.post(sink -> sink.readStart(command, size));
  }
}
