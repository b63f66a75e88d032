package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.lighting.EnvironmentTexture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Records the passes that lighting needs for one drawing, and binds their results for shading. */
final class LightingPass {
  private final CommandList commandList;
  private final LightingPlan lighting;
  private final @Nullable GroundShadowPass ground;
  private Consumer<Pass> bindings = pass -> {};
  private @Nullable AmbientOcclusion occlusion;

  /** Records the work that does not depend on the camera's window. */
  LightingPass(CommandList commandList) {
    this.commandList = commandList;
    FramePlan plan = commandList.plan();
    lighting = plan.lighting();
    LightingSetup setup = lighting.setup();
    EnvironmentTexture reflections = lighting.environmentTexture();
    if (reflections != null) {
      Texture atlas = commandList.resources().get(reflections);
      bindings = pass -> pass.texture(0, atlas, Sampler.Spec.clamped(Sampler.Filter.LINEAR));
    }
    if (!setup.lights().isEmpty()) {
      UniformArena.Range lights = commandList.arena().put(setup.lights().block(plan.space()));
      bindings = bindings.andThen(pass -> lights.bind(pass, 2));
    }
    if (!lighting.shadowMaps().isEmpty()) {
      bindings = bindings.andThen(ShadowMaps.record(commandList, lighting.shadowMaps()));
    }
    ground = setup.ground() == null ? null : new GroundShadowPass(commandList, setup.ground());
  }

  /** Records the screen-space work for a window of the frame, and returns the bindings for it. */
  Consumer<Pass> forWindow(Region window) {
    if (!lighting.occludes()) {
      return bindings;
    }
    occlusion = new AmbientOcclusion(commandList, window);
    return bindings.andThen(occlusion::bind);
  }

  /** The bindings for a separately drawn transmission backdrop, which has no screen-space work. */
  Consumer<Pass> forBackdrop() {
    return lighting.occludes() ? bindings.andThen(AmbientOcclusion.none(commandList)) : bindings;
  }

  /** Records the work that reads the depths of the main scene's G-buffer. */
  void afterGBuffer(Texture depth, RenderView renderView) {
    if (occlusion != null && lighting.guide().isEmpty()) {
      occlusion.fromDepth(depth, renderView);
    }
  }

  /** Draws what lighting adds to the scene, after the opaque surfaces and before the others. */
  void drawAfterOpaque(ScenePass pass) {
    if (ground != null) {
      pass.draw(ground::draw);
    }
  }
}
