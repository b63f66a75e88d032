package dev.framewire.server.engine.batch;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Warning;
import dev.framewire.server.codec.encode.FrameEncoder;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.engine.frame.BandEncoder;
import dev.framewire.server.engine.frame.BlankCheck;
import dev.framewire.server.engine.frame.EncodeQueue;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.frame.Readback;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Caller;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.scene.View;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One frame of a job, from its plan to its last byte. The call's thread uses it. */
public final class JobFrame {
  private static final String EMPTY_PICTURE = "EMPTY_PICTURE";

  private final Call call;

  private final int index;
  private final FrameRequest request;
  private final PreparedFrame frame;
  private final Timings timings;
  private final Set<Warning> warnings = new LinkedHashSet<>();
  private final Deque<TileRow> tileRows;
  private final BlankCheck blankCheck;
  private final BandEncoder encoder;
  private CompletableFuture<?> drawn = CompletableFuture.completedFuture(true);
  private int unsentBands;
  private boolean started;
  private boolean released;
  private long size;

  /** Takes over a prepared frame. The caller must {@link #release} it. */
  public JobFrame(
      Call call,
      CpuPool encoders,
      RenderScene scene,
      int index,
      FrameRequest request,
      PreparedFrame frame) {
    this.call = call;
    this.index = index;
    this.request = request;
    this.frame = frame;
    timings = frame.timings();
    FramePlan plan = frame.plan();
    View view = plan.view();
    tileRows = new ArrayDeque<>(frame.tileRows(frame.bounds()));
    unsentBands = tileRows.stream().mapToInt(tileRow -> tileRow.bands().size()).sum();
    blankCheck = new BlankCheck(view, scene.counts().vertices() > 0);
    var spec =
        new FrameEncoder.Spec(
            request.format(),
            view.channel(),
            view.width(),
            view.height(),
            request.formatQuality(),
            plan.depthNear(),
            plan.depthFar());
    encoder = new BandEncoder(spec, new EncodeQueue(call, encoders), timings, blankCheck);
    warnings.addAll(scene.warnings());
    warnings.addAll(frame.warnings());
  }

  /** The row of tiles that is drawn next, or null if all have been. */
  @Nullable TileRow nextTileRow() {
    return tileRows.peek();
  }

  /** Completes when the commands of the rows so far have been issued. */
  CompletableFuture<?> drawn() {
    return drawn;
  }

  /**
   * Starts the next row of tiles after {@code earlier}. The caller owns the pieces that it will
   * give.
   */
  List<CompletableFuture<BandEncoder.Piece>> drawTileRow(CompletableFuture<?> earlier) {
    frame.drawAfter(earlier);
    Readback readback = frame.read(tileRows.remove());
    drawn = readback.issued();
    return readback.bands().stream().map(encoder::encode).toList();
  }

  /** Says that no further row of tiles will be drawn. What has been started goes on. */
  void release() {
    if (!released) {
      released = true;
      frame.close();
      encoder.finish();
    }
  }

  /** Sends the frame's next piece, with its start or its end. */
  void send(BandEncoder.Piece piece, FrameSink sink, boolean strict) {
    if (request.format() == OutputFormat.RAW) {
      blankCheck.see(piece.bytes());
    }
    boolean last = --unsentBands == 0;
    if (last
        && blankCheck.isBlank()
        && warnings.stream().noneMatch(warning -> warning.code().equals(EMPTY_PICTURE))) {
      warnings.add(new Warning(EMPTY_PICTURE, "nothing of the model shows in the picture"));
    }
    if (strict && !warnings.isEmpty()) {
      Warning first = warnings.iterator().next();
      throw new Failure(Reason.STRICT_WARNING, first.code() + ": " + first.message());
    }
    long start = System.nanoTime();
    if (!started) {
      started = true;
      sink.start(index, request, frame.plan().resolvedCamera(), List.copyOf(warnings));
    }
    size += piece.bytes().remaining();
    sink.data(piece.bytes());
    timings.addSince(Stage.SEND, start);
    if (last) {
      sink.end(size, List.copyOf(warnings), timings);
      if (!call.caller().equals(Caller.SELF)) {
        call.observer().frameSent(timings);
      }
    }
  }
}
