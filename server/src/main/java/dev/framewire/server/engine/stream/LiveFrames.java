package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Lease;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;

/**
 * Lets a newest-only stream's frames out no faster than its frame rate and its client allow. The
 * thread that draws them uses it; any thread may {@link #acknowledge}.
 */
final class LiveFrames {
  /** An input waits behind about this much of a refinement on the link. */
  private static final long SLICE = TimeUnit.MILLISECONDS.toNanos(30);

  private static final long MIN_SLICE_BYTES = 16 << 10;

  /** A timed wait ends a little late, which must not add up to a lower rate. */
  private static final long OVERSLEEP = TimeUnit.MILLISECONDS.toNanos(2);

  private final Cancellation cancellation;
  private final SnapshotGate gate;
  private final SendQueue sendQueue;
  private final FrameSender sender;
  private final Pacer pacer;
  private final LinkEstimator link = new LinkEstimator(System.nanoTime());
  private CompletableFuture<?> earlierSend = CompletableFuture.completedFuture(true);
  private CompletableFuture<?> latestSend = earlierSend;
  private View shown = View.DEFAULT;
  private long shownCommand;
  private long nextStart = System.nanoTime();

  /** The client has just been told that the stream is ready. */
  LiveFrames(
      Cancellation cancellation,
      SnapshotGate gate,
      SendQueue sendQueue,
      FrameSender sender,
      Pacer pacer) {
    this.cancellation = cancellation;
    this.gate = gate;
    this.sendQueue = sendQueue;
    this.sender = sender;
    this.pacer = pacer;
  }

  void acknowledge(long frames) {
    link.acknowledge(System.nanoTime(), frames);
    gate.signal();
  }

  /** The view of the latest frame, as it was drawn. */
  View shown() {
    return shown;
  }

  /** True if a Draw has not had its frame. */
  boolean isAsked() {
    return gate.isAskedAfter(shownCommand);
  }

  /** Waits until another frame would not have to queue anywhere. */
  void awaitRoom(Cancellation until) {
    gate.await(
        () ->
            until.isCancelled()
                || gate.isFinishing()
                || (earlierSend.isDone() && link.hasRoom(pacer.interval())));
    gate.await(until::isCancelled, nextStart - System.nanoTime());
    until.check();
  }

  /** Takes over a frame in motion, whose drawing began at {@code start}. */
  void sendMoving(
      SnapshotGate.Turn<?> turn,
      PlannedFrame frame,
      CompletableFuture<Lease> slot,
      Pacer.Setting setting,
      long start) {
    long command = begin(turn, frame.plan().view(), start, pacer.interval());
    long loading = frame.timings().nanos(Stage.UPLOAD);
    int quality = Math.min(setting.formatQuality(), frame.snapshot().request().formatQuality());
    var encoding = new FrameSender.EncodeOptions(quality, false, Long.MAX_VALUE, false);
    track(
        sendQueue.post(
            slot,
            (sink, picture) -> {
              long drawn = System.nanoTime();
              LongConsumer leaving =
                  bytes -> {
                    long now = System.nanoTime();
                    link.leave(
                        now,
                        bytes,
                        served ->
                            pacer.record(setting, drawn - start - loading, now - drawn, served));
                  };
              sender.send(sink, command, frame, picture, encoding, leaving);
            }));
  }

  /**
   * Sends a picture at rest, in as many short frames as it takes. The slot stays the caller's, who
   * closes it with {@link #closeLater}.
   *
   * @param exact true for the last picture of this state, which is sent without loss
   */
  void sendStill(
      SnapshotGate.Turn<?> turn, PlannedFrame frame, CompletableFuture<Lease> slot, boolean exact) {
    int quality = exact ? TileGrid.EXACT : frame.snapshot().request().formatQuality();
    var whole = new AtomicBoolean();
    while (!whole.get()) {
      awaitRoom(turn.outdated());
      long command = begin(turn, frame.plan().view(), System.nanoTime(), pacer.target());
      long budget = Math.max(MIN_SLICE_BYTES, link.bytesIn(Math.max(SLICE, pacer.target())));
      var encoding = new FrameSender.EncodeOptions(quality, true, budget, exact);
      track(
          sendQueue.post(
              sink ->
                  whole.set(
                      sender.send(
                          sink,
                          command,
                          frame,
                          cancellation.await(slot).bytes(),
                          encoding,
                          this::leaving))));
      turn.outdated().await(latestSend);
    }
  }

  /** Closes a slot when the sender has finished with it. */
  void closeLater(CompletableFuture<Lease> slot) {
    latestSend.whenComplete((sent, thrown) -> slot.thenAccept(Lease::close));
  }

  /** Answers a Draw that has found nothing changed. */
  void confirm(SnapshotGate.Turn<?> turn, Cancellation until) {
    awaitRoom(until);
    long command = begin(turn, shown, System.nanoTime(), pacer.target());
    track(
        sendQueue.post(
            sink -> {
              leaving(0);
              sender.confirm(sink, command);
            }));
  }

  private long begin(SnapshotGate.Turn<?> turn, View view, long start, long interval) {
    nextStart = (start - nextStart < OVERSLEEP ? nextStart : start) + interval;
    link.post();
    shown = view;
    long command = gate.commandOf(turn);
    shownCommand = Long.compareUnsigned(command, shownCommand) > 0 ? command : shownCommand;
    return shownCommand;
  }

  private void leaving(long bytes) {
    link.leave(System.nanoTime(), bytes, served -> {});
  }

  private void track(CompletableFuture<?> send) {
    earlierSend = latestSend;
    latestSend = send;
    send.whenComplete((sent, thrown) -> gate.signal());
  }
}
