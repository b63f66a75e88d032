package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.device.DrawRequest;
import dev.framewire.server.engine.device.FrameResources;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.transfer.Lease;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** One view of a snapshot, with what it needs pinned on the device. One thread uses it. */
final class PlannedFrame implements AutoCloseable {
  private final StreamGlQueue glQueue;
  private final Snapshot snapshot;
  private final FramePlan plan;
  private final FrameResources resources;
  private final Timings timings;
  private CompletableFuture<?> issued = CompletableFuture.completedFuture(true);

  PlannedFrame(
      StreamGlQueue glQueue,
      Snapshot snapshot,
      FramePlan plan,
      FrameResources resources,
      Timings timings) {
    this.glQueue = glQueue;
    this.snapshot = snapshot;
    this.plan = plan;
    this.resources = resources;
    this.timings = timings;
  }

  Snapshot snapshot() {
    return snapshot;
  }

  FramePlan plan() {
    return plan;
  }

  Timings timings() {
    return timings;
  }

  /** Those of planning and loading, without the scene's own. */
  List<Warning> warnings() {
    return Stream.concat(plan.warnings().stream(), resources.warnings().stream())
        .distinct()
        .toList();
  }

  DrawRequest drawRequest(Region region, Cancellation cancellation) {
    return new DrawRequest(glQueue.call(), cancellation, plan, resources, region, timings);
  }

  /** Waits until a drawing's commands have been issued, so that later commands come after them. */
  <T> T await(CompletableFuture<T> drawing) {
    issued = drawing;
    return glQueue.cancellation().await(drawing);
  }

  /**
   * Starts to draw a region into one pack slot. The outer future completes when the commands have
   * been issued; the caller owns the slot that the inner one gives.
   *
   * @param afterStep sees the drawing on the worker, while it is not complete
   */
  CompletableFuture<CompletableFuture<Lease>> start(
      Region region, Cancellation cancellation, BiConsumer<Gl, Drawing> afterStep) {
    CompletableFuture<CompletableFuture<Lease>> drawing =
        glQueue
            .worker()
            .draw(
                drawRequest(region, cancellation),
                (gl, picture) -> pack(gl, picture, region),
                afterStep);
    issued = drawing;
    return drawing;
  }

  /** As {@link #start}, but returns only when the commands have been issued. */
  CompletableFuture<Lease> draw(Region region) {
    var drawing = start(region, glQueue.cancellation(), (gl, unfinished) -> {});
    try {
      return await(drawing);
    } catch (Failure e) {
      drawing.thenCompose(slot -> slot).thenAccept(Lease::close);
      throw e;
    }
  }

  Region whole() {
    return Region.of(plan.view().width(), plan.view().height());
  }

  /** Reads a picture of a region into a pack slot. Runs on the worker. */
  CompletableFuture<Lease> pack(Gl gl, Drawing.Picture picture, Region region) {
    var from = new Region(picture.x(), picture.y(), region.width(), region.height());
    return glQueue.pack(
        gl,
        4 * region.width() * region.height(),
        timings,
        slot -> picture.framebuffer().read(from, slot, 0, 0));
  }

  /** Unpins the resources, as soon as no drawing uses them. */
  @Override
  public void close() {
    issued.whenComplete((done, thrown) -> resources.close());
  }
}
