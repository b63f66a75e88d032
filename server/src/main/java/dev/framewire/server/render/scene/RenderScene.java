package dev.framewire.server.render.scene;

import dev.framewire.server.base.Warning;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.joml.Matrix4x3d;

/**
 * What frames show: models, with their lights and cameras, to be evaluated at a time. Thread-safe.
 */
public final class RenderScene {
  private final Model model;

  private RenderScene(Model model) {
    this.model = model;
  }

  /** The scene of one model. */
  public static RenderScene of(Model model) {
    return new RenderScene(model);
  }

  /** Each model once. */
  public List<Model> models() {
    return List.of(model);
  }

  public int nodeCount() {
    return model.scene().nodes().size();
  }

  public List<SceneCamera> cameras() {
    return model.scene().cameras();
  }

  /** Those of importing. */
  public List<Warning> warnings() {
    return model.scene().warnings();
  }

  public ScenePose restPose() {
    return model.pose(Model.State.REST);
  }

  /**
   * The scene at a view's time and in its variant, with a render stream's changes.
   *
   * @throws Failure if the view names an animation or a variant that the scene lacks
   */
  public ScenePose evaluate(View view, SceneOverrides overrides) {
    Scene scene = model.scene();
    int animation = view.time() == null || scene.animations().isEmpty() ? -1 : 0;
    if (!view.animation().isEmpty()) {
      animation = Names.indexOf("animation", view.animation(), scene.animations(), Animation::name);
    }
    int variant =
        view.variant().isEmpty()
            ? -1
            : Names.indexOf("variant", view.variant(), scene.variants(), name -> name);
    double time = animation < 0 ? 0 : Objects.requireNonNullElse(view.time(), 0.0);
    ScenePose pose =
        model.pose(
            new Model.State(animation, time, variant, overrides.hidden(), overrides.transforms()));
    if (overrides.meshes().isEmpty()) {
      return pose;
    }
    List<MeshInstance> instances = new ArrayList<>(pose.instances());
    for (int i = 0; i < overrides.meshes().size(); i++) {
      var shape = new BufferShape(overrides.meshes().get(i));
      var material = new MeshMaterial(Model.empty(), -1, shape.material());
      instances.add(
          new MeshInstance(1 + i, nodeCount() + i, shape, material, new Matrix4x3d(), false));
    }
    return new ScenePose(instances, pose.lights(), pose.cameras());
  }

  /** Of the animation that a view shows, in seconds; 0 if there is none. */
  public double duration(View view) {
    List<Animation> all = model.scene().animations();
    if (view.animation().isEmpty()) {
      return all.isEmpty() ? 0 : all.get(0).duration();
    }
    return all.get(Names.indexOf("animation", view.animation(), all, Animation::name)).duration();
  }

  public boolean isAnimated() {
    return !model.scene().animations().isEmpty();
  }

  /** As drawn in the rest pose. */
  public long vertices() {
    return model.vertices();
  }
}
