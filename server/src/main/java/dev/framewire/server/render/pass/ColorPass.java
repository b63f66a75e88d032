package dev.framewire.server.render.pass;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.lighting.EnvironmentTexture;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Vector2d;
import org.jspecify.annotations.Nullable;

/**
 * Records a region of a colour frame: the shadows, then the scene in linear light, once or many
 * times, and then the picture.
 */
final class ColorPass {
  /** The most pixels of a backdrop that is drawn for itself. */
  private static final double BACKDROP_PIXELS = 1600.0 * 1600;

  private final CommandList commandList;
  private final FramePlan plan;
  private final DrawLists passes;
  private final Region region;
  private final Region window;
  private final Compositor compositor;
  private Consumer<Pass> lighting = pass -> {};
  private Consumer<ScenePass> ground = pass -> {};

  ColorPass(CommandList commandList, Region region) {
    this.commandList = commandList;
    this.region = region;
    plan = commandList.plan();
    passes = plan.drawLists();
    Region around = RenderView.windowAround(plan, region);
    Region touched = Regions.evenCornered(Regions.intersection(around, plan.area()));
    window = Regions.isEmpty(touched) || plan.policy().cropsTargets() ? touched : around;
    compositor = new Compositor(commandList, region, window);
  }

  /** The programs that {@link #record} may use, beside those of the permutations. */
  static List<Shader> shaders(FramePlan plan) {
    List<Shader> shaders = new ArrayList<>(Compositor.shaders(plan));
    if (!plan.drawLists().deferred().isEmpty()) {
      shaders.addAll(
          DeferredPass.shaders(
              plan.scale(), plan.drawLists().deferred().areas().size(), !plan.isAllDeferred()));
    }
    if (plan.ground() != null) {
      shaders.addAll(GroundShadow.SHADERS);
    }
    if (!plan.drawLists().guide().isEmpty()) {
      shaders.add(EnvironmentShadows.SHADER);
    }
    return shaders;
  }

  void record() {
    if (Regions.isEmpty(window)) {
      compositor.showWithoutScene();
      return;
    }
    addLighting();
    Canvas canvas = canvas(RenderView.of(plan, window, plan.scale(), new Vector2d()));
    RenderTarget scene = canvas.scene();
    boolean glass = passes.needBackdrop(Regions.grow(window, plan.margin()));
    // A tile cannot see what glass shows from beyond it, and the scene has no blended surface yet.
    boolean copied = region.equals(plan.frame()) && passes.behindTransmissive().isEmpty();
    Backdrop backdrop = glass && !copied ? drawBackdrop() : null;
    if (!passes.guide().isEmpty()) {
      lighting = lighting.andThen(new EnvironmentShadows(commandList, window).record());
    }
    int repeats = plan.repeats();
    for (int i = 0; i < repeats; i++) {
      RenderView renderView = RenderView.of(plan, window, plan.scale(), jitter(i));
      if (glass && copied) {
        backdrop =
            backdrop == null
                ? new Backdrop(renderView, backdropTarget(window))
                : new Backdrop(renderView, backdrop.target());
      }
      var pass =
          new ScenePass(
              commandList, scene, renderView, backdrop == null ? null : backdrop.renderView());
      drawOpaque(pass, canvas, renderView, lighting);
      if (backdrop != null && copied) {
        compositor.copyBackdrop(scene, window, backdrop.target());
      }
      Consumer<Pass> lit = backdrop == null ? lighting : lighting.andThen(backdrop::bind);
      pass.draw(passes.transmissive(), lit.andThen(ColorPass::solid));
      pass.draw(passes.blended(), lit.andThen(ColorPass::translucent));
      compositor.show(
          plan.isAllDeferred() ? requireNonNull(canvas.deferred()).sums() : scene, i + 1);
    }
  }

  /** What a scene is drawn into. */
  private record Canvas(RenderTarget scene, @Nullable DeferredPass deferred) {}

  /** What lies behind glass, and the renderView that it was taken with. */
  private record Backdrop(RenderView renderView, RenderTarget target) {
    void bind(Pass pass) {
      pass.texture(1, target.color(), Sampler.Spec.clamped(Sampler.Filter.TRILINEAR));
    }
  }

  private void addLighting() {
    EnvironmentTexture reflections = plan.environmentTexture();
    if (reflections != null) {
      Texture atlas = commandList.resources().get(reflections);
      lighting = pass -> pass.texture(0, atlas, Sampler.Spec.clamped(Sampler.Filter.LINEAR));
    }
    if (!plan.lights().isEmpty()) {
      UniformArena.Range lights = commandList.arena().put(plan.lights().block(plan.space()));
      lighting = lighting.andThen(pass -> lights.bind(pass, 2));
    }
    GroundShadow shadow = plan.ground();
    if (shadow != null) {
      Consumer<Pass> commands = shadow.record(commandList);
      ground = pass -> pass.draw(commands);
    }
  }

  private void drawOpaque(
      ScenePass pass, Canvas canvas, RenderView renderView, Consumer<Pass> lit) {
    commandList.clear(canvas.scene(), 0, 0, 0, 0);
    DeferredPass deferred = canvas.deferred();
    if (deferred != null) {
      deferred.draw(passes.deferred(), renderView, lit);
      if (!plan.isAllDeferred()) {
        deferred.spread(renderView.viewport());
      }
    }
    pass.draw(passes.opaque(), lit.andThen(ColorPass::solid));
    ground.accept(pass);
  }

  /** Draws the whole model, which is the same for every region. */
  private Backdrop drawBackdrop() {
    Region whole = Regions.evenCornered(plan.policy().cropsTargets() ? plan.area() : plan.frame());
    double longest = Math.max(whole.width(), whole.height()) * plan.scale();
    double scale =
        Math.min(
            Math.min(1, Math.sqrt(BACKDROP_PIXELS / Regions.pixels(whole))),
            (plan.policy().features().maxTargetSize() - 2) / longest);
    RenderView reduced = RenderView.of(plan, whole, scale, new Vector2d());
    Region size = reduced.viewport();
    var renderView =
        new RenderView(
            reduced.frustum(),
            whole,
            Region.of(size.width() * plan.scale(), size.height() * plan.scale()),
            reduced.clip(),
            scale * plan.scale());
    Canvas canvas = canvas(renderView);
    RenderTarget scene = canvas.scene();
    Consumer<Pass> lit =
        passes.guide().isEmpty()
            ? lighting
            : lighting.andThen(EnvironmentShadows.none(commandList));
    var pass = new ScenePass(commandList, scene, renderView, null);
    drawOpaque(pass, canvas, renderView, lit);
    pass.draw(passes.behindTransmissive(), lit.andThen(ColorPass::translucent));
    var backdrop = new Backdrop(reduced, backdropTarget(size));
    compositor.copyBackdrop(scene, whole, backdrop.target());
    return backdrop;
  }

  private Canvas canvas(RenderView renderView) {
    boolean defers = !passes.deferred().isEmpty();
    RenderTarget scene =
        commandList.targetOfAtLeast(
            new RenderTarget.Spec(
                plan.isAllDeferred() ? null : plan.policy().lightFormat(),
                TextureFormat.DEPTH32F,
                renderView.viewport().width(),
                renderView.viewport().height(),
                1,
                defers ? TextureFormat.RGBA32UI : null));
    Region pixels = renderView.coarser(plan.scale()).viewport();
    return new Canvas(
        scene, defers ? new DeferredPass(commandList, scene, pixels, plan.scale()) : null);
  }

  private RenderTarget backdropTarget(Region size) {
    int levels = Texture.Spec.allLevels(size.width(), size.height());
    return commandList.target(
        new RenderTarget.Spec(
            plan.policy().lightFormat(), null, size.width(), size.height(), levels));
  }

  /** Points of Roberts' R2 sequence, of which any first few are spread well over a pixel. */
  private static Vector2d jitter(int pass) {
    return new Vector2d(
        (0.5 + 0.7548776662 * pass) % 1 - 0.5, (0.5 + 0.5698402910 * pass) % 1 - 0.5);
  }

  private static void solid(Pass pass) {
    pass.depth(Pass.Depth.WRITE);
  }

  private static void translucent(Pass pass) {
    pass.depth(Pass.Depth.TEST);
    pass.blend(Pass.Blend.OVER);
  }
}
