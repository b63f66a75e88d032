package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Ticker;
import dev.framewire.server.codec.video.PacketEncoder;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.stream.state.Snapshot;
import dev.framewire.server.engine.stream.state.SnapshotGate;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Lease;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/**
 * Sends a newest-only stream's frames no faster than its frame rate and its client allow. The
 * thread that draws them uses it; any thread may {@link #acknowledge}.
 */
final class LiveFrames {
  /**
   * A refinement is sent in parts of about this long on the link, so that new input gets through.
   */
  private static final long SLICE = TimeUnit.MILLISECONDS.toNanos(30);

  private static final long MIN_SLICE_BYTES = 16 << 10;

  private final Ticker ticker;
  private final SnapshotGate gate;

  private final FrameSender sender;
  private final Pacer pacer;
  private final BitRate bitRate;
  private final LinkEstimator link;
  private CompletableFuture<?> earlierSend = CompletableFuture.completedFuture(true);
  private CompletableFuture<?> latestSend = earlierSend;
  private View shown = View.DEFAULT;
  private long shownCommand;

  /** The client has just been told that the stream is ready. */
  LiveFrames(Ticker ticker, SnapshotGate gate, FrameSender sender, Pacer pacer, BitRate bitRate) {
    this.bitRate = bitRate;

    this.gate = gate;

    this.sender = sender;
    this.pacer = pacer;
    this.ticker = ticker;
    link = new LinkEstimator(ticker);
  }

  void acknowledge(long frames) {
    link.acknowledge(frames);
    gate.signal();
  }

  /** The view of the latest frame, as it was drawn. */
  View shown() {
    return shown;
  }

  /** True if the client has tiles of a picture of this size, which later tiles can improve. */
  boolean hasTilesFor(View view) {
    return shown.width() == view.width()
        && shown.height() == view.height()
        && !sender.isAfterVideo();
  }

  /** True if a Draw has not had its frame. */
  boolean isRequested() {
    return gate.isRequestedAfter(shownCommand);
  }

  /** Waits until another frame would not have to queue anywhere. */
  void awaitRoom(Cancellation until) {
    gate.await(
        () ->
            until.isCancelled()
                || gate.isFinishing()
                || (earlierSend.isDone() && link.hasRoom(pacer.interval())));
    gate.await(until::isCancelled, pacer.untilNextStart());
    until.check();
  }

  /** Takes over a frame in motion, whose drawing began at {@code start}. */
  void sendMoving(
      SnapshotGate.Permit<Snapshot> permit,
      PreparedFrame frame,
      CompletableFuture<Lease> slot,
      LiveVideo.Choice choice,
      long start) {
    Pacer.Setting setting = choice.setting();
    PacketEncoder video = choice.encoder();
    long command = begin(permit, frame.plan().view(), start, pacer.interval());
    long loading = frame.timings().nanos(Stage.UPLOAD);
    int quality = Math.min(setting.formatQuality(), permit.snapshot().request().formatQuality());
    var encoding = new EncodeOptions(quality, false, Long.MAX_VALUE, false);
    CompletableFuture<Long> drawn = slot.thenApply(lease -> ticker.nanos());
    LongConsumer onSend =
        bytes -> {
          long now = ticker.nanos();
          long draw = drawn.join() - start - loading;
          link.onSend(
              bytes,
              served -> {
                if (video != null) {
                  bitRate.record(
                      video.spec().maxFrameBytes(), bytes, (double) served / pacer.interval());
                }
                pacer.record(setting, draw, now - drawn.join(), served);
              });
        };
    var picture = new FrameSender.Picture(permit.snapshot(), frame, slot);
    track(
        video == null
            ? sender.send(command, picture, encoding, onSend)
            : sender.sendVideo(command, picture, video, onSend));
    closeLater(slot);
  }

  /**
   * Sends a picture at rest, in as many short frames as it takes. The slot stays the caller's, who
   * closes it with {@link #closeLater}.
   *
   * @param lossless true for the last picture of this state, which is sent without loss
   */
  void sendStill(
      SnapshotGate.Permit<Snapshot> permit,
      PreparedFrame frame,
      CompletableFuture<Lease> slot,
      boolean lossless) {
    int quality = lossless ? TileGrid.LOSSLESS : permit.snapshot().request().formatQuality();
    var picture = new FrameSender.Picture(permit.snapshot(), frame, slot);
    boolean whole = false;
    while (!whole) {
      awaitRoom(permit.outdated());
      long command = begin(permit, frame.plan().view(), ticker.nanos(), pacer.target());
      long budget = Math.max(MIN_SLICE_BYTES, link.bytesIn(Math.max(SLICE, pacer.target())));
      var encoding = new EncodeOptions(quality, true, budget, lossless);
      CompletableFuture<Boolean> sent = sender.send(command, picture, encoding, this::onStillSend);
      track(sent);
      whole = permit.outdated().await(sent);
    }
  }

  /** Closes a slot when the sender has finished with it. */
  void closeLater(CompletableFuture<Lease> slot) {
    latestSend.whenComplete((sent, thrown) -> slot.thenAccept(Lease::close));
  }

  /** Answers a Draw that has found nothing changed. */
  void confirm(SnapshotGate.Permit<?> permit, Cancellation until) {
    awaitRoom(until);
    long command = begin(permit, shown, ticker.nanos(), pacer.target());
    track(sender.confirm(command, this::onStillSend));
  }

  private long begin(SnapshotGate.Permit<?> permit, View view, long start, long interval) {
    pacer.started(start, interval);
    link.reserve();
    shown = view;
    long command = gate.commandOf(permit);
    shownCommand = Long.compareUnsigned(command, shownCommand) > 0 ? command : shownCommand;
    return shownCommand;
  }

  private void onStillSend(long bytes) {
    link.onSend(bytes, served -> {});
  }

  private void track(CompletableFuture<?> send) {
    earlierSend = latestSend;
    // After a cancellation, sends may end out of order.
    latestSend = CompletableFuture.allOf(earlierSend, send);
    latestSend.whenComplete((sent, thrown) -> gate.signal());
  }
}
