package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * The thread that draws a newest-only stream. Whenever the client has room it draws the newest
 * state, so no frame is stale when it starts. At rest it refines the picture, and then sleeps.
 */
final class LiveLoop implements AutoCloseable {
  private static final ThreadFactory THREADS = Threads.named("stream-live");

  /** A picture is at rest when nothing has changed for this long. */
  private static final long REST = TimeUnit.MILLISECONDS.toNanos(150);

  private final Cancellation cancellation;
  private final SnapshotGate gate;
  private final SceneState state;
  private final Planner planner;
  private final Pacer pacer;
  private final LiveFrames frames;
  private final Refinement refinement;
  private final ExecutorService loader = Executors.newSingleThreadExecutor(THREADS);
  private final CompletableFuture<?> ended;

  /** Starts at once. The client has just been told that the stream is ready. */
  LiveLoop(
      StreamGlQueue glQueue,
      SnapshotGate gate,
      SceneState state,
      Planner planner,
      SendQueue sendQueue,
      StreamSettings settings) {
    this.gate = gate;
    this.state = state;
    this.planner = planner;
    cancellation = glQueue.cancellation();
    pacer = new Pacer(settings.frameRate(), settings.minScale());
    var sender = new FrameSender(settings.tileFormat(), glQueue.call().observer());
    frames = new LiveFrames(cancellation, gate, sendQueue, sender, pacer);
    refinement = new Refinement(gate, planner, frames, loader, settings.restQuality());
    ended =
        glQueue.orEnd(
            CompletableFuture.runAsync(this::run, task -> THREADS.newThread(task).start()));
  }

  /** Any thread may call this. */
  void acknowledge(long count) {
    frames.acknowledge(count);
  }

  /** Waits for the loop, which ends when the gate is finished or the stream is cancelled. */
  @Override
  public void close() {
    ended.handle((done, thrown) -> true).join();
    loader.shutdown();
  }

  private void run() {
    SnapshotGate.Turn<Snapshot> shown = move();
    boolean settled = false;
    while (!gate.isFinishing() || frames.isAsked()) {
      if (isStale(shown)) {
        shown = move();
        settled = false;
      } else if (frames.isAsked()) {
        frames.confirm(shown, cancellation);
      } else if (staysQuiet(shown, settled ? Long.MAX_VALUE : REST)) {
        settled = refine(shown);
      }
    }
  }

  private boolean isStale(SnapshotGate.Turn<Snapshot> shown) {
    return shown.snapshot().moving() || !gate.isCurrent(shown);
  }

  private boolean staysQuiet(SnapshotGate.Turn<Snapshot> shown, long nanos) {
    return !gate.await(() -> isStale(shown) || frames.isAsked() || gate.isFinishing(), nanos);
  }

  /** Draws the newest state, as well as the frame rate allows. */
  private SnapshotGate.Turn<Snapshot> move() {
    frames.awaitRoom(cancellation);
    SnapshotGate.Turn<Snapshot> turn = gate.take(state::snapshot);
    long start = System.nanoTime();
    Pacer.Setting setting = pacer.setting();
    try (PlannedFrame frame =
        planner.prepare(turn.snapshot(), setting.apply(turn.snapshot().view()))) {
      frames.sendMoving(turn, frame, frame.draw(frame.whole()), setting, start);
    } finally {
      gate.release();
    }
    return turn;
  }

  /** Returns false if a change came before the picture had settled. */
  private boolean refine(SnapshotGate.Turn<Snapshot> shown) {
    SnapshotGate.Turn<Snapshot> turn = gate.take(shown::snapshot);
    try {
      boolean unchanged = turn.version() == shown.version();
      if (unchanged) {
        refinement.run(turn);
      }
      return unchanged;
    } catch (Failure e) {
      if (!turn.outdated().isCancelled()) {
        throw e;
      }
      return false;
    } finally {
      gate.release();
    }
  }
}
