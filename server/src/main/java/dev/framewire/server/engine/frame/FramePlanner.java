package dev.framewire.server.engine.frame;

import dev.framewire.server.engine.device.FrameResources;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.View;

/** Plans one call's frames for one worker, and loads what they need. Thread-safe. */
public final class FramePlanner {
  private final Call call;
  private final Worker worker;
  private final RenderScene scene;

  public FramePlanner(Call call, Worker worker, RenderScene scene) {
    this.call = call;
    this.worker = worker;
    this.scene = scene;
  }

  /** The same call's planner for a scene that has changed. */
  public FramePlanner of(RenderScene other) {
    return new FramePlanner(call, worker, other);
  }

  public RenderScene scene() {
    return scene;
  }

  /** Plans a frame and loads nothing, to validate a view or to resolve its camera. */
  public FramePlan plan(Environment environment, View view, SceneOverrides overrides) {
    return FramePlan.of(scene, environment, view, overrides, worker.device().features());
  }

  /** Plans a frame and pins its resources on the device. Blocks. The caller closes the result. */
  public PreparedFrame prepare(Environment environment, View view, SceneOverrides overrides) {
    var timings = new Timings();
    timings.takeFrom(call.preparation());
    long start = System.nanoTime();
    FramePlan plan = plan(environment, view, overrides);
    timings.addSince(Stage.DRAW, start);
    start = System.nanoTime();
    FrameResources resources = worker.device().load(call, plan);
    timings.addSince(Stage.UPLOAD, start);
    return new PreparedFrame(call, worker, plan, resources, timings);
  }
}
