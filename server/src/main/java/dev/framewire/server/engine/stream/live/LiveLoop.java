package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Threads;
import dev.framewire.server.base.Ticker;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.Snapshot;
import dev.framewire.server.engine.stream.state.SnapshotGate;
import dev.framewire.server.engine.stream.state.SnapshotPlanner;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Lease;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * The thread that draws a newest-only stream. Whenever the client has room it draws the newest
 * state, so no frame is stale when it starts. At rest it refines the picture, and then sleeps.
 */
public final class LiveLoop implements AutoCloseable {
  private static final ThreadFactory THREADS = Threads.named("stream-live");

  /** A picture is at rest when nothing has changed for this long. */
  private static final long REST = TimeUnit.MILLISECONDS.toNanos(150);

  /** A stream that has been settled for this long gives its video encoder back. */
  private static final long VIDEO_IDLE = TimeUnit.SECONDS.toNanos(20);

  private final Ticker ticker;
  private final Cancellation cancellation;
  private final SnapshotGate gate;
  private final SceneState state;
  private final SnapshotPlanner planner;
  private final Pacer pacer;
  private final LiveVideo video;
  private final LiveFrames frames;
  private final Refinement refinement;
  private final ExecutorService loader = Executors.newSingleThreadExecutor(THREADS);
  private final CompletableFuture<?> ended;

  /** Starts at once. The client has just been told that the stream is ready. */
  public LiveLoop(
      StreamGlQueue glQueue,
      SnapshotGate gate,
      SceneState state,
      SnapshotPlanner planner,
      FrameSender sender,
      Pacer pacer,
      LiveVideo video,
      View.Quality restQuality) {
    this.gate = gate;
    this.state = state;
    this.planner = planner;
    cancellation = glQueue.cancellation();
    ticker = Ticker.SYSTEM;
    this.pacer = pacer;
    this.video = video;

    frames = new LiveFrames(ticker, gate, sender, pacer, video.bitRate());
    refinement = new Refinement(gate, planner, frames, loader, restQuality);
    ended =
        glQueue.orEnd(
            CompletableFuture.runAsync(this::run, task -> THREADS.newThread(task).start()));
  }

  /** Any thread may call this. */
  public void acknowledge(long count) {
    frames.acknowledge(count);
  }

  /** Waits for the loop, which ends when the gate is finished or the stream is cancelled. */
  @Override
  public void close() {
    ended.handle((done, thrown) -> true).join();
    video.close();
    loader.shutdown();
  }

  private void run() {
    SnapshotGate.Permit<Snapshot> shown = drawMoving();
    boolean settled = false;
    while (!gate.isFinishing() || frames.isRequested()) {
      if (isStale(shown)) {
        shown = drawMoving();
        settled = false;
      } else if (frames.isRequested()) {
        frames.confirm(shown, cancellation);
      } else if (!settled) {
        settled = staysQuiet(shown, REST) && refine(shown);
      } else if (staysQuiet(shown, video.isRunning() ? VIDEO_IDLE : Long.MAX_VALUE)) {
        video.close();
      }
    }
  }

  private boolean isStale(SnapshotGate.Permit<Snapshot> shown) {
    return shown.snapshot().moving() || !gate.isCurrent(shown);
  }

  private boolean staysQuiet(SnapshotGate.Permit<Snapshot> shown, long nanos) {
    return !gate.await(() -> isStale(shown) || frames.isRequested() || gate.isFinishing(), nanos);
  }

  /** Draws the newest state, as well as the frame rate allows. */
  private SnapshotGate.Permit<Snapshot> drawMoving() {
    frames.awaitRoom(cancellation);
    SnapshotGate.Permit<Snapshot> permit = gate.take(state::snapshot);
    LiveVideo.Choice choice = video.choose(permit.snapshot().request(), pacer.setting());
    long start = ticker.nanos();
    View view = choice.setting().apply(permit.snapshot().view()).with(v -> v.motion = true);
    try (PreparedFrame frame = planner.prepare(permit.snapshot(), view)) {
      CompletableFuture<Lease> slot =
          frame.read(TileRow.single(frame.bounds())).awaitIssued(cancellation);
      frames.sendMoving(permit, frame, slot, choice, start);
    } finally {
      gate.release();
    }
    return permit;
  }

  /** Returns false if a change came before the picture had settled. */
  private boolean refine(SnapshotGate.Permit<Snapshot> shown) {
    SnapshotGate.Permit<Snapshot> permit = gate.take(shown::snapshot);
    try {
      boolean unchanged = permit.version() == shown.version();
      if (unchanged) {
        refinement.run(permit);
      }
      return unchanged;
    } catch (Failure e) {
      if (!permit.outdated().isCancelled()) {
        throw e;
      }
      return false;
    } finally {
      gate.release();
    }
  }
}
