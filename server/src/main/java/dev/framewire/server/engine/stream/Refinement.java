package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Lease;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/**
 * Improves a picture that is at rest: to full size, then sample by sample to the resting quality,
 * and at last to exact pixels. Every wait ends as soon as the state changes. One thread uses it.
 */
final class Refinement {
  private final SnapshotGate gate;
  private final Planner planner;
  private final LiveFrames frames;
  private final Executor loader;
  private final View.Quality restQuality;

  Refinement(
      SnapshotGate gate,
      Planner planner,
      LiveFrames frames,
      Executor loader,
      View.Quality restQuality) {
    this.gate = gate;
    this.planner = planner;
    this.frames = frames;
    this.loader = loader;
    this.restQuality = restQuality;
  }

  /** Throws the turn's cause if it becomes outdated. */
  void run(SnapshotGate.Turn<Snapshot> turn) {
    View sharp = Pacer.Setting.SHARPEST.apply(turn.snapshot().view());
    boolean coarse = !isShownAtSize(sharp) || frames.shown().quality() != sharp.quality();
    if (coarse && sharp.quality().compareTo(restQuality) < 0) {
      draw(turn, sharp, false);
    }
    draw(turn, sharp.withQuality(restQuality), true);
  }

  private void draw(SnapshotGate.Turn<Snapshot> turn, View view, boolean last) {
    try (PlannedFrame frame = prepare(turn, view);
        var previews = new Previews(frame, gate::signal)) {
      var drawing = frame.start(frame.whole(), turn.outdated(), previews::afterStep);
      CompletableFuture<Lease> slot = drawing.thenCompose(packed -> packed);
      try {
        drawing.whenComplete((packed, thrown) -> gate.signal());
        while (!drawing.isDone()) {
          attend(turn, frame, previews, drawing);
        }
        turn.outdated().await(slot);
        // A picture of a new size comes in one frame, which would be a long one without loss.
        if (!last || !isShownAtSize(view)) {
          frames.sendStill(turn, frame, slot, false);
        }
        if (last) {
          frames.sendStill(turn, frame, slot, true);
        }
      } finally {
        frames.closeLater(slot);
      }
    }
  }

  /** Waits for the next event of a long drawing, and deals with it. */
  private void attend(
      SnapshotGate.Turn<Snapshot> turn, PlannedFrame frame, Previews previews, Future<?> drawing) {
    Cancellation outdated = turn.outdated();
    gate.await(
        () -> drawing.isDone() || previews.isReady() || frames.isAsked() || outdated.isCancelled());
    outdated.check();
    CompletableFuture<Lease> preview = previews.take();
    if (preview != null) {
      try {
        frames.sendStill(turn, frame, preview, false);
      } finally {
        frames.closeLater(preview);
      }
    } else if (frames.isAsked()) {
      frames.confirm(turn, outdated);
    }
  }

  /** A load that an input interrupts goes on, so the next refinement finds it done. */
  private PlannedFrame prepare(SnapshotGate.Turn<Snapshot> turn, View view) {
    CompletableFuture<PlannedFrame> prepared =
        CompletableFuture.supplyAsync(
            () -> {
              turn.outdated().check();
              return planner.prepare(turn.snapshot(), view);
            },
            loader);
    try {
      return turn.outdated().await(prepared);
    } catch (Failure e) {
      prepared.thenAccept(PlannedFrame::close);
      throw e;
    }
  }

  private boolean isShownAtSize(View view) {
    return frames.shown().width() == view.width() && frames.shown().height() == view.height();
  }
}
