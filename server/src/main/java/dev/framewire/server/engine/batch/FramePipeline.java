package dev.framewire.server.engine.batch;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.frame.BandEncoder;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Caller;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps several of a job's frames in flight: while the call's thread sends one, encoders work on
 * the next ones and the worker draws those after them. A slow client stops it all, and holds only
 * the slots of this window.
 */
public final class FramePipeline {
  /** Plans and loads a frame. */
  public interface Frames {
    JobFrame prepare(int index);
  }

  private static final long WINDOW_BYTES = 80L << 20;

  /** One band on its way. The last band of a row of tiles frees that row's bytes in the window. */
  private record Band(JobFrame frame, CompletableFuture<BandEncoder.Piece> piece, int frees) {}

  private final Call call;
  private final Worker worker;
  private final int window;
  private final int frameCount;
  private final Frames frames;
  private final Deque<Band> bands = new ArrayDeque<>();
  private CompletableFuture<?> drawn = CompletableFuture.completedFuture(true);
  private @Nullable JobFrame current;
  private @Nullable Failure stoppedBy;
  private int prepared;
  private int tileRowsInFlight;
  private long bytesInFlight;
  private int latestTileRowBytes;

  public FramePipeline(Call call, Worker worker, int window, int frameCount, Frames frames) {
    this.call = call;
    this.worker = worker;
    this.window = window;
    this.frameCount = frameCount;
    this.frames = frames;
  }

  /** Sends every frame. If one cannot be made, those before it are still sent. */
  public void run(FrameSink sink, boolean strict) {
    try {
      while (hasMore() || !bands.isEmpty()) {
        if (hasMore() && shouldDraw()) {
          drawTileRow();
        } else {
          sendBand(sink, strict);
        }
      }
      if (stoppedBy != null) {
        throw stoppedBy;
      }
    } finally {
      if (current != null) {
        current.release();
      }
      bands.forEach(band -> band.piece().thenAccept(BandEncoder.Piece::close));
    }
  }

  private boolean hasMore() {
    return stoppedBy == null && (current != null || prepared < frameCount);
  }

  /** A job may always have one row in flight, so it never waits for another client's buffers. */
  private boolean shouldDraw() {
    return bands.isEmpty()
        || (tileRowsInFlight < window
            && bytesInFlight + latestTileRowBytes <= WINDOW_BYTES
            && worker.pack().hasRoom(latestTileRowBytes)
            && (tileRowsInFlight < 3 || !bands.getFirst().piece().isDone()));
  }

  private void drawTileRow() {
    JobFrame frame;
    try {
      if (!call.caller().equals(Caller.SELF)) {
        call.takeTurn();
      }
      frame = current != null ? current : frames.prepare(prepared++);
    } catch (Failure e) {
      stoppedBy = e;
      return;
    }
    current = frame;
    latestTileRowBytes = requireNonNull(frame.nextTileRow()).bytes();
    List<CompletableFuture<BandEncoder.Piece>> pieces = frame.drawTileRow(drawn);
    for (int i = 0; i < pieces.size(); i++) {
      bands.add(new Band(frame, pieces.get(i), i == pieces.size() - 1 ? latestTileRowBytes : 0));
    }
    drawn = frame.drawn();
    tileRowsInFlight++;
    bytesInFlight += latestTileRowBytes;
    if (frame.nextTileRow() == null) {
      frame.release();
      current = null;
    }
  }

  private void sendBand(FrameSink sink, boolean strict) {
    Band band = bands.getFirst();
    try (BandEncoder.Piece piece = call.cancellation().await(band.piece())) {
      bands.removeFirst();
      band.frame().send(piece, sink, strict);
    }
    if (band.frees() > 0) {
      tileRowsInFlight--;
      bytesInFlight -= band.frees();
    }
  }
}
