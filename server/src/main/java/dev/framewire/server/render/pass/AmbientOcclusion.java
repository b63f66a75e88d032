package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * Records how much of the environment is hidden from each pixel of a window: in cavities, from the
 * depth buffer, and at the best quality by {@link EnvironmentShadows} too.
 */
final class AmbientOcclusion {
  /** How far a cavity's walls darken it, in radii of the scene. */
  private static final double RADIUS = 0.16;

  /** Every tile is drawn this many pixels larger, so the radius needs a bound. */
  private static final int MAX_PIXELS = 48;

  /**
   * It leaves a right-angled corner about half of its light. The studio doubles it, for clarity.
   */
  private static final double STRENGTH = 1.7;

  private static final int PARAMETERS = 8;

  private final CommandList commandList;
  private final FramePlan plan;
  private final Region window;
  private final int step;
  private final RenderTarget result;

  /** Records the work, unless it waits for {@link #fromDepth}. */
  AmbientOcclusion(CommandList commandList, Region window) {
    this.commandList = commandList;
    this.window = window;
    plan = commandList.plan();
    step = step(plan.view());
    Region size =
        Region.of((window.width() + step - 1) / step, (window.height() + step - 1) / step);
    result = commandList.target(RenderTarget.Spec.color(TextureFormat.RGBA16F, size));
    DrawList surfaces = plan.lighting().guide();
    if (surfaces.isEmpty()) {
      return;
    }
    RenderView renderView = RenderView.of(plan, window, 1, new Vector2d());
    RenderTarget guide =
        commandList.target(RenderTarget.Spec.withDepth(TextureFormat.RGBA16F, window));
    commandList.clear(guide, 0, 0, 0, -1);
    var guidePass = new ScenePass(commandList, guide, renderView, null);
    guidePass.draw(surfaces, pass -> pass.depth(Pass.Depth.WRITE));
    if (!plan.lighting().setup().shadowed()) {
      fromDepth(guide.depth(), renderView);
      return;
    }
    RenderTarget visibility =
        new EnvironmentShadows(commandList, renderView, guide).record(guidePass.frame());
    fill(
        guide.depth(),
        renderView,
        pass -> {
          guide.bind(pass, 2);
          visibility.bind(pass, 3);
        });
  }

  static Shader shader(LightingSetup setup) {
    // At the best quality the pass runs once for many samples, and its result is not blurred.
    int taps = !setup.cavities() ? 0 : setup.shadowed() ? 64 : 8;
    List<String> names = new ArrayList<>(List.of("PARAMETERS " + PARAMETERS, "TAPS " + taps));
    if (setup.shadowed()) {
      names.add("SHADOWED");
    }
    return new Shader("lighting/parameters.vert", "lighting/occlusion.frag", names);
  }

  /**
   * The pixels across one texel of the result. In a large picture, a quarter of the work will do.
   */
  static int step(View view) {
    return view.quality() != View.Quality.BEST && Math.min(view.width(), view.height()) > 640
        ? 2
        : 1;
  }

  /** The farthest, in pixels, that a pixel looks for the walls of a cavity. */
  static int reach(ScenePose pose, Frustum frustum, int height) {
    double pixel = 2 * frustum.halfHeight() * frustum.spread(frustum.near()) / height;
    return (int) Math.ceil(Math.min(MAX_PIXELS, RADIUS * pose.radius() / pixel));
  }

  /** Bindings with which occlusion.glsl finds nothing hidden. */
  static Consumer<Pass> none(CommandList commandList) {
    RenderTarget blank =
        commandList.target(RenderTarget.Spec.color(TextureFormat.RGBA16F, Region.of(1, 1)));
    commandList.clear(blank, 0, 0, 0, 0);
    return pass -> blank.bind(pass, 3);
  }

  /** Records the work, from depths that were drawn through a view of the window. */
  void fromDepth(Texture depth, RenderView renderView) {
    fill(depth, renderView, pass -> {});
  }

  void bind(Pass pass) {
    result.bind(pass, 3);
  }

  private void fill(Texture depth, RenderView renderView, Consumer<Pass> inputs) {
    UniformArena.Range block = commandList.arena().put(parameters(renderView));
    commandList.fill(
        result,
        result.whole(),
        shader(plan.lighting().setup()),
        inputs.andThen(
            pass -> {
              block.bind(pass, 1);
              pass.texture(1, depth, Sampler.Spec.clamped(Sampler.Filter.NEAREST));
            }));
  }

  /** As occlusion.frag names them. */
  private float[] parameters(RenderView renderView) {
    Frustum frustum = plan.frustum();
    Region texels = renderView.viewport();
    double unit = 1 / plan.space().scale();
    Matrix4d renderFromTexel =
        renderView
            .textureFromRenderSpace()
            .invert()
            .scale(1.0 / texels.width(), 1.0 / texels.height(), 1)
            .translate(0.5, 0.5, 0);
    double range = (frustum.far() - frustum.near()) * unit;
    double eye = plan.space().fromWorld(frustum.eye()).dot(frustum.back());
    double texel = 2 * frustum.halfHeight() * unit / (plan.view().height() * renderView.scale());
    return new FloatWriter(4 * PARAMETERS)
        .add(renderFromTexel)
        .add(new Vector3d(frustum.back()).div(-range), (eye - frustum.near() * unit) / range)
        .add(
            texels.width() - 1,
            texels.height() - 1,
            step * renderView.scale(),
            MAX_PIXELS * renderView.scale())
        .add(RADIUS * plan.pose().radius() * unit)
        .add(texel * frustum.spread(frustum.near()))
        .add(texel * frustum.spread(frustum.far()))
        .add(plan.lighting().setup().environment().isStudio() ? 2 * STRENGTH : STRENGTH)
        .add(Math.floorDiv(window.x(), step))
        .add(Math.floorDiv(window.y(), step))
        .toArray();
  }
}
