package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.device.FrameResources;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.View;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a stream's snapshots into frames that are ready to draw. Thread-safe. */
final class Planner {
  private record Fit(View view, SceneOverrides overrides, Camera camera) {}

  private final StreamGlQueue glQueue;
  private final Model model;
  private volatile @Nullable Fit fit;

  Planner(StreamGlQueue glQueue, Model model) {
    this.glQueue = glQueue;
    this.model = model;
  }

  Model model() {
    return model;
  }

  /** A frame that is delivered as tiles is one drawing and one pack slot. */
  void checkDeliverable(View view) {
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
  void check(Snapshot snapshot) {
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
  void checkCamera(Snapshot snapshot) {
    if (!snapshot.view().camera().name().isEmpty()) {
      plan(snapshot, snapshot.view());
    }
  }

  /**
   * Plans the snapshot's view at another size, quality or channel, and loads what it needs. Blocks.
   */
  PlannedFrame prepare(Snapshot snapshot, View view) {
    var timings = new Timings();
    timings.takeFrom(glQueue.call().preparation());
    long start = System.nanoTime();
    FramePlan plan = plan(snapshot, view);
    timings.addSince(Stage.DRAW, start);
    start = System.nanoTime();
    FrameResources resources = glQueue.worker().device().load(glQueue.call(), plan);
    timings.addSince(Stage.UPLOAD, start);
    return new PlannedFrame(glQueue, snapshot, plan, resources, timings);
  }

  private FramePlan plan(Snapshot snapshot, View view) {
    View posed = view;
    if (!Objects.equals(snapshot.time(), view.time())) {
      posed = view.withTime(snapshot.time()).withCamera(steadyCamera(snapshot));
    }
    return FramePlan.of(
        RenderScene.of(model),
        snapshot.environment(),
        posed,
        snapshot.overridesAt(view.width(), view.height()),
        glQueue.features());
  }

  /** A camera that was fitted anew to each pose would follow the model about. */
  private Camera steadyCamera(Snapshot snapshot) {
    View view = snapshot.view();
    Camera camera = view.camera();
    if (!camera.name().isEmpty() || (camera.radius() != null && camera.target() != null)) {
      return camera;
    }
    Fit known = fit;
    if (known == null
        || !known.view().equals(view)
        || !known.overrides().equals(snapshot.overrides())) {
      known = new Fit(view, snapshot.overrides(), plan(snapshot.at(view.time()), view).camera());
      fit = known;
    }
    return known.camera();
  }
}
