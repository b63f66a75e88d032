package dev.framewire.server.engine.frame;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.device.DrawRequest;
import dev.framewire.server.engine.device.FrameResources;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.transfer.Lease;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * A planned frame whose resources are pinned on the device, ready to be drawn and read back. One
 * thread uses it. Its drawings run on the worker in the order in which they were started.
 */
public final class PreparedFrame implements AutoCloseable {
  /** Keeps the targets of a frame with blended surfaces or edges to about the usual memory. */
  private static final int MAX_LARGE_TARGET_SIZE = 4096;

  private final Call call;
  private final Worker worker;
  private final FramePlan plan;
  private final FrameResources resources;
  private final Timings timings;
  private CompletableFuture<?> issued = CompletableFuture.completedFuture(true);

  PreparedFrame(
      Call call, Worker worker, FramePlan plan, FrameResources resources, Timings timings) {
    this.call = call;
    this.worker = worker;
    this.plan = plan;
    this.resources = resources;
    this.timings = timings;
  }

  public FramePlan plan() {
    return plan;
  }

  public Timings timings() {
    return timings;
  }

  /** The warnings of planning and loading, without those of the model's import. */
  public List<Warning> warnings() {
    return Stream.concat(plan.warnings().stream(), resources.warnings().stream())
        .distinct()
        .toList();
  }

  /** The whole picture. */
  public Region bounds() {
    return Region.of(plan.view().width(), plan.view().height());
  }

  /** Splits a region into the rows of tiles that the device can draw, from the top. */
  public List<TileRow> tileRows(Region region) {
    int maxSize = worker.device().features().maxTargetSize();
    return TileRow.cut(
        region,
        plan.hasLargeTargets() ? Math.min(maxSize, MAX_LARGE_TARGET_SIZE) : maxSize,
        plan.bytesPerPixel());
  }

  /** Makes later drawings wait for {@code earlier}, and fail if that does. */
  public void drawAfter(CompletableFuture<?> earlier) {
    issued = CompletableFuture.allOf(issued, earlier);
  }

  /** Starts to draw a row of tiles into pack buffers. */
  public Readback read(TileRow row) {
    return read(row, call.cancellation(), (gl, unfinished) -> {});
  }

  /**
   * As {@link #read(TileRow)}, for a long drawing.
   *
   * @param afterStep sees the drawing on the render thread, after each step but the last
   */
  public Readback read(TileRow row, Cancellation cancellation, BiConsumer<Gl, Drawing> afterStep) {
    var readback = new Readback(worker.pack(), row, timings);
    for (Region tile : row.tiles()) {
      draw(tile, cancellation, (gl, picture) -> readback.read(gl, picture, tile), afterStep);
    }
    issued = readback.endWith(issued);
    return readback;
  }

  /** Reads the whole of an unfinished picture. Runs on the render thread. */
  public CompletableFuture<Lease> readPreview(Gl gl, Drawing.Picture picture) {
    var readback = new Readback(worker.pack(), TileRow.single(bounds()), timings);
    try {
      readback.read(gl, picture, bounds());
    } catch (RuntimeException | Error e) {
      readback.fail(e);
      throw e;
    }
    return readback.bands().get(0);
  }

  /**
   * Starts to draw one tile, which {@code read} then gets on the render thread. The result
   * completes when the commands have been issued.
   */
  public CompletableFuture<?> draw(Region tile, BiConsumer<Gl, Drawing.Picture> read) {
    draw(tile, call.cancellation(), read, (gl, unfinished) -> {});
    return issued;
  }

  private void draw(
      Region tile,
      Cancellation cancellation,
      BiConsumer<Gl, Drawing.Picture> read,
      BiConsumer<Gl, Drawing> afterStep) {
    var request = new DrawRequest(call, cancellation, plan, resources, tile, timings);
    BiFunction<Gl, Drawing.Picture, Boolean> reader =
        (gl, picture) -> {
          read.accept(gl, picture);
          return true;
        };
    issued = issued.thenCompose(done -> worker.draw(request, reader, afterStep));
  }

  /** Unpins the resources, as soon as the drawings that were started have been issued. */
  @Override
  public void close() {
    issued.whenComplete((done, thrown) -> resources.close());
  }
}
