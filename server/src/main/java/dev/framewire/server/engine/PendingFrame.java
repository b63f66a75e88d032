package dev.framewire.server.engine;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Warning;
import dev.framewire.server.codec.FrameEncoder;
import dev.framewire.server.codec.OutputFormat;
import dev.framewire.server.gl.Features;
import dev.framewire.server.render.Environment;
import dev.framewire.server.render.Extras;
import dev.framewire.server.render.FramePlan;
import dev.framewire.server.render.Model;
import dev.framewire.server.scene.View;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One frame of a job, from its plan to its last byte. The call's thread uses it. */
final class PendingFrame {
  private static final String EMPTY_PICTURE = "EMPTY_PICTURE";

  private final Call call;
  private final Worker worker;
  private final int index;
  private final Job.Shot shot;
  private final FramePlan plan;
  private final FrameResources resources;
  private final Timings timings = new Timings();
  private final Set<Warning> warnings = new LinkedHashSet<>();
  private final Deque<Strip> strips;
  private final BlankCheck blankCheck;
  private final BandEncoder encoder;
  private CompletableFuture<?> drawn = CompletableFuture.completedFuture(true);
  private int unsentBands;
  private boolean started;
  private boolean released;
  private long size;

  /** Plans the frame and loads what it needs. The caller must {@link #release} it. */
  PendingFrame(
      Call call,
      Worker worker,
      CpuPool encoders,
      Model model,
      Environment environment,
      int index,
      Job.Shot shot) {
    this.call = call;
    this.worker = worker;
    this.index = index;
    this.shot = shot;
    View view = shot.view();
    Features features = worker.device().features();
    timings.takeFrom(call.preparation());
    long start = System.nanoTime();
    plan = FramePlan.of(model, environment, view, Extras.NONE, features);
    timings.addSince(Stage.DRAW, start);
    strips = new ArrayDeque<>(Strip.cut(view.width(), view.height(), features.maxTargetSize()));
    unsentBands = strips.stream().mapToInt(strip -> strip.bands().size()).sum();
    blankCheck = new BlankCheck(view, model.vertices() > 0);
    var spec =
        new FrameEncoder.Spec(
            shot.format(),
            view.channel(),
            view.width(),
            view.height(),
            shot.formatQuality(),
            plan.depthNear(),
            plan.depthFar());
    encoder = new BandEncoder(spec, encoders.lane(call), call.cancellation(), timings, blankCheck);
    start = System.nanoTime();
    resources = worker.device().load(call, plan);
    timings.addSince(Stage.UPLOAD, start);
    warnings.addAll(model.scene().warnings());
    warnings.addAll(plan.warnings());
    warnings.addAll(resources.warnings());
  }

  /** The strip that is drawn next, or null if all have been. */
  @Nullable Strip nextStrip() {
    return strips.peek();
  }

  /** Completes when the commands of the strips so far have been issued. */
  CompletableFuture<?> drawn() {
    return drawn;
  }

  /** Starts the next strip after {@code earlier}. The caller owns the pieces that it will give. */
  List<CompletableFuture<BandEncoder.Piece>> drawStrip(CompletableFuture<?> earlier) {
    var readback = new StripReadback(worker, strips.remove(), timings);
    var pieces = readback.bands().stream().map(encoder::encode).toList();
    drawn =
        readback.drawAfter(
            earlier, tile -> new Sketch(call, call.cancellation(), plan, resources, tile, timings));
    return pieces;
  }

  /** Says that no further strip will be drawn. What has been started goes on. */
  void release() {
    if (!released) {
      released = true;
      drawn.whenComplete((done, thrown) -> resources.close());
      encoder.finish();
    }
  }

  /** Sends the frame's next piece, with its start or its end. */
  void send(BandEncoder.Piece piece, FrameSink sink, boolean strict) {
    if (shot.format() == OutputFormat.RAW) {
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
      sink.start(index, shot, plan.camera(), List.copyOf(warnings));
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
