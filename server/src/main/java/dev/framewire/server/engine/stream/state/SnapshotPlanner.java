package dev.framewire.server.engine.stream.state;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.frame.FramePlanner;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.View;
import java.util.Objects;

/** Turns a stream's snapshots into frames that are ready to draw. Thread-safe. */
public final class SnapshotPlanner {

  private final StreamGlQueue glQueue;
  private final FramePlanner planner;

  public SnapshotPlanner(StreamGlQueue glQueue, RenderScene scene) {
    this.glQueue = glQueue;
    planner = new FramePlanner(glQueue.call(), glQueue.worker(), scene);
  }

  /** A frame that is delivered as tiles is one drawing and one pack slot. */
  public void checkDeliverable(View view) {
    int side = TileRow.longestSide(glQueue.features().maxTargetSize());
    if ((long) view.width() * view.height() > TileRow.MAX_PIXELS
        || Math.max(view.width(), view.height()) > side) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          "size",
          view.width() + "x" + view.height(),
          "at most "
              + TileRow.MAX_PIXELS
              + " pixels and "
              + side
              + " a side; read_frame takes larger views");
    }
  }

  /** Refuses a view that cannot be drawn, such as one that names an unknown variant. */
  public void check(Snapshot snapshot) {
    View view = snapshot.view();
    glQueue
        .limits()
        .check(Limit.OUTPUT_PIXELS, (long) view.width() * view.height(), "output pixels");
    long bytes =
        plan(snapshot, view).needs().stream().distinct().mapToLong(Resource::estimatedBytes).sum();
    glQueue.limits().check(Limit.GPU_BYTES, bytes, "the view's device memory");
  }

  /**
   * Refuses a state in which one of the model's own cameras is unknown or has collapsed. Any other
   * camera can always be drawn, and is spared the cost of a plan.
   */
  public void checkCamera(Snapshot snapshot) {
    if (!snapshot.view().camera().name().isEmpty()) {
      plan(snapshot, snapshot.view());
    }
  }

  /**
   * Plans the snapshot's view at another size, quality or channel, and loads what it needs. Blocks.
   */
  public PreparedFrame prepare(Snapshot snapshot, View view) {
    return planner
        .of(snapshot.scene())
        .prepare(
            snapshot.environment(),
            atPlayTime(snapshot, view),
            snapshot.overridesAt(view.width(), view.height()));
  }

  private FramePlan plan(Snapshot snapshot, View view) {
    return planner
        .of(snapshot.scene())
        .plan(
            snapshot.environment(),
            atPlayTime(snapshot, view),
            snapshot.overridesAt(view.width(), view.height()));
  }

  private View atPlayTime(Snapshot snapshot, View view) {
    return Objects.equals(snapshot.time(), view.time())
        ? view
        : view.withTime(snapshot.time()).withCamera(steadyCamera(snapshot, view.camera()));
  }

  /** A camera that was fitted anew to each pose would follow the model about. */
  private Camera steadyCamera(Snapshot snapshot, Camera camera) {
    if (!camera.isFitted()) {
      return camera;
    }
    Camera fitted = ResolvedCamera.fit(snapshot.scene(), snapshot.view());
    return camera.withFit(
        fitted.theta(), requireNonNull(fitted.radius()), requireNonNull(fitted.target()));
  }
}
