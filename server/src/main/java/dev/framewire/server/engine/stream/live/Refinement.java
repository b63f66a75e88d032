package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.frame.Readback;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.stream.state.Snapshot;
import dev.framewire.server.engine.stream.state.SnapshotGate;
import dev.framewire.server.engine.stream.state.SnapshotPlanner;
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
  private final SnapshotPlanner planner;
  private final LiveFrames frames;
  private final Executor loader;
  private final View.Quality restQuality;

  Refinement(
      SnapshotGate gate,
      SnapshotPlanner planner,
      LiveFrames frames,
      Executor loader,
      View.Quality restQuality) {
    this.gate = gate;
    this.planner = planner;
    this.frames = frames;
    this.loader = loader;
    this.restQuality = restQuality;
  }

  /** Throws the permit's cause if it becomes outdated. */
  void run(SnapshotGate.Permit<Snapshot> permit) {
    View sharp = Pacer.Setting.SHARPEST.apply(permit.snapshot().view());
    boolean coarse = !isShownAtSize(sharp) || frames.shown().quality() != sharp.quality();
    if (coarse && sharp.quality().compareTo(restQuality) < 0) {
      draw(permit, sharp, false);
    }
    draw(permit, sharp.withQuality(restQuality), true);
  }

  private void draw(SnapshotGate.Permit<Snapshot> permit, View view, boolean last) {
    try (PreparedFrame frame = prepare(permit, view);
        var previews = new Previews(frame, gate::signal)) {
      Readback readback =
          frame.read(TileRow.single(frame.bounds()), permit.outdated(), previews::afterStep);
      CompletableFuture<?> drawing = readback.issued();
      CompletableFuture<Lease> slot = readback.bands().get(0);
      try {
        drawing.whenComplete((packed, thrown) -> gate.signal());
        while (!drawing.isDone()) {
          awaitEvent(permit, frame, previews, drawing);
        }
        permit.outdated().await(slot);
        // After video or a change of size, the whole picture comes in one frame. Without loss, that
        // would be a long one.
        if (!last || !frames.hasTilesFor(view)) {
          frames.sendStill(permit, frame, slot, false);
        }
        if (last) {
          frames.sendStill(permit, frame, slot, true);
        }
      } finally {
        frames.closeLater(slot);
      }
    }
  }

  /** Waits for the next event of a long drawing, and deals with it. */
  private void awaitEvent(
      SnapshotGate.Permit<Snapshot> permit,
      PreparedFrame frame,
      Previews previews,
      Future<?> drawing) {
    Cancellation outdated = permit.outdated();
    gate.await(
        () ->
            drawing.isDone()
                || previews.isReady()
                || frames.isRequested()
                || outdated.isCancelled());
    outdated.check();
    CompletableFuture<Lease> preview = previews.take();
    if (preview != null) {
      try {
        frames.sendStill(permit, frame, preview, false);
      } finally {
        frames.closeLater(preview);
      }
    } else if (frames.isRequested()) {
      frames.confirm(permit, outdated);
    }
  }

  /** A load that an input interrupts goes on, so the next refinement finds it done. */
  private PreparedFrame prepare(SnapshotGate.Permit<Snapshot> permit, View view) {
    CompletableFuture<PreparedFrame> prepared =
        CompletableFuture.supplyAsync(
            () -> {
              permit.outdated().check();
              return planner.prepare(permit.snapshot(), view);
            },
            loader);
    try {
      return permit.outdated().await(prepared);
    } catch (Failure e) {
      prepared.thenAccept(PreparedFrame::close);
      throw e;
    }
  }

  private boolean isShownAtSize(View view) {
    return frames.shown().width() == view.width() && frames.shown().height() == view.height();
  }
}
