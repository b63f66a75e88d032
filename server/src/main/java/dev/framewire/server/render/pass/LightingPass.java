package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.lighting.EnvironmentTexture;
import java.util.function.Consumer;

/** Records the passes that lighting needs for one drawing, and binds their results for shading. */
final class LightingPass {
  private final CommandList commandList;
  private final LightingPlan lighting;
  private Consumer<Pass> bindings = pass -> {};
  private Consumer<ScenePass> ground = pass -> {};

  /** Records the work that does not depend on the camera's window. */
  LightingPass(CommandList commandList) {
    this.commandList = commandList;
    FramePlan plan = commandList.plan();
    lighting = plan.lighting();
    EnvironmentTexture reflections = lighting.environmentTexture();
    if (reflections != null) {
      Texture atlas = commandList.resources().get(reflections);
      bindings = pass -> pass.texture(0, atlas, Sampler.Spec.clamped(Sampler.Filter.LINEAR));
    }
    if (!lighting.lights().isEmpty()) {
      UniformArena.Range lights = commandList.arena().put(lighting.lights().block(plan.space()));
      bindings = bindings.andThen(pass -> lights.bind(pass, 2));
    }
    GroundShadow shadow = lighting.ground();
    if (shadow != null) {
      Consumer<Pass> commands = shadow.record(commandList);
      ground = pass -> pass.draw(commands);
    }
  }

  /** Records the screen-space work for a window of the frame, and returns the bindings for it. */
  Consumer<Pass> forWindow(Region window) {
    return lighting.guide().isEmpty()
        ? bindings
        : bindings.andThen(new EnvironmentShadows(commandList, window).record());
  }

  /** The bindings for a separately drawn transmission backdrop, which has no screen-space work. */
  Consumer<Pass> forBackdrop() {
    return lighting.guide().isEmpty()
        ? bindings
        : bindings.andThen(EnvironmentShadows.none(commandList));
  }

  /** Records the work that reads the depths of the main scene's G-buffer. */
  void afterGBuffer(Texture depth, RenderView renderView) {}

  /** Draws what lighting adds to the scene, after the opaque surfaces and before the others. */
  void drawAfterOpaque(ScenePass pass) {
    ground.accept(pass);
  }
}
