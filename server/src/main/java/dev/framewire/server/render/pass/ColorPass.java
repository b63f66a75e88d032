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
  private final DrawLists drawLists;
  private final Region region;
  private final Region window;
  private final Compositor compositor;

  ColorPass(CommandList commandList, Region region) {
    this.commandList = commandList;
    this.region = region;
    plan = commandList.plan();
    drawLists = plan.drawLists();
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
              plan.scale(), plan.drawLists().deferred().areas().keySet(), !plan.isAllDeferred()));
    }
    if (plan.drawLists().peeled()) {
      shaders.addAll(DepthPeeling.shaders(plan.drawLists().blended()));
    }
    if (plan.layersTransmission()) {
      shaders.addAll(DepthPeeling.shaders(plan.drawLists().transmissive()));
    }
    if (!plan.drawLists().outlined().isEmpty()) {
      shaders.add(EdgePass.SHADER);
    }
    return shaders;
  }

  void record() {
    if (Regions.isEmpty(window)) {
      compositor.showWithoutScene();
      return;
    }
    var lighting = new LightingPass(commandList);
    Canvas canvas = canvas(RenderView.of(plan, window, plan.scale(), new Vector2d()));
    RenderTarget scene = canvas.scene();
    boolean transmits = drawLists.needBackdrop(Regions.grow(window, plan.margin()));
    // A copy of a tile would lack what lies outside it.
    boolean copied = region.equals(plan.frame());
    RenderTarget blended = transmits && copied ? blendedTarget(scene) : null;
    Backdrop backdrop = transmits && !copied ? drawBackdrop(lighting) : null;
    Consumer<Pass> bindings = lighting.forWindow(window);
    if (!drawLists.outlined().isEmpty()) {
      compositor.addEdges(EdgePass.record(commandList, window));
    }
    int repeats = plan.repeats();
    for (int i = 0; i < repeats; i++) {
      RenderView renderView = RenderView.of(plan, window, plan.scale(), jitter(i));
      if (transmits && copied) {
        backdrop =
            backdrop == null
                ? new Backdrop(renderView, backdropTarget(window))
                : new Backdrop(renderView, backdrop.target());
      }
      var pass =
          new ScenePass(
              commandList, scene, renderView, backdrop == null ? null : backdrop.renderView());
      drawOpaque(
          pass,
          canvas,
          renderView,
          bindings,
          () -> lighting.afterGBuffer(scene.depth(), renderView));
      lighting.drawAfterOpaque(
          plan.isAllDeferred()
              ? new ScenePass(
                  commandList,
                  requireNonNull(canvas.deferred()).sums(),
                  renderView.coarser(plan.scale()),
                  null)
              : pass);
      if (backdrop != null && copied) {
        if (blended != null) {
          commandList.clear(blended, 0, 0, 0, 0);
          drawBlended(
              pass.into(blended.withDepthOf(scene)),
              canvas,
              drawLists.behindTransmissive(),
              bindings);
        }
        fillBackdrop(backdrop, pass, canvas, blended, window, bindings);
      }
      Consumer<Pass> lit = backdrop == null ? bindings : bindings.andThen(backdrop::bind);
      pass.draw(drawLists.transmissive(), lit.andThen(ColorPass::solid));
      drawBlended(pass, canvas, drawLists.blended(), lit);
      compositor.show(
          plan.isAllDeferred() ? requireNonNull(canvas.deferred()).sums() : scene, i + 1);
    }
  }

  /** What a scene is drawn into. */
  private record Canvas(
      RenderTarget scene, @Nullable DeferredPass deferred, DepthPeeling peeling) {}

  /** What transmissive surfaces show, and the view that it was drawn with. */
  private record Backdrop(RenderView renderView, RenderTarget target) {
    void bind(Pass pass) {
      pass.texture(1, target.color(), Sampler.Spec.clamped(Sampler.Filter.TRILINEAR));
    }
  }

  private void drawOpaque(
      ScenePass pass,
      Canvas canvas,
      RenderView renderView,
      Consumer<Pass> lit,
      Runnable afterGBuffer) {
    commandList.clear(canvas.scene(), 0, 0, 0, 0);
    DeferredPass deferred = canvas.deferred();
    if (deferred != null) {
      deferred.draw(drawLists.deferred(), renderView, lit, afterGBuffer);
      if (!plan.isAllDeferred()) {
        deferred.spread(renderView.viewport());
      }
    }
    pass.draw(drawLists.opaque(), lit.andThen(ColorPass::solid));
  }

  private void drawBlended(ScenePass pass, Canvas canvas, DrawList list, Consumer<Pass> lit) {
    if (drawLists.peeled()) {
      canvas.peeling().blend(pass, list, lit);
    } else {
      pass.draw(list, lit.andThen(ColorPass::translucent));
    }
  }

  /** Copies what the nearest transmissive surfaces show, from a scene of a part of the frame. */
  private void fillBackdrop(
      Backdrop backdrop,
      ScenePass pass,
      Canvas canvas,
      @Nullable RenderTarget blended,
      Region part,
      Consumer<Pass> lit) {
    Runnable copy = () -> compositor.copyBackdrop(canvas.scene(), blended, part, backdrop.target());
    copy.run();
    if (plan.layersTransmission()) {
      canvas
          .peeling()
          .drawHiddenTransmission(
              pass, drawLists.transmissive(), lit.andThen(backdrop::bind), copy);
    }
  }

  /** Draws the whole model, which is the same for every region. */
  private Backdrop drawBackdrop(LightingPass lighting) {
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
            reduced.space(),
            whole,
            Region.of(size.width() * plan.scale(), size.height() * plan.scale()),
            reduced.clip(),
            scale * plan.scale());
    Canvas canvas = canvas(renderView);
    RenderTarget scene = canvas.scene();
    Consumer<Pass> lit = lighting.forBackdrop();
    var pass = new ScenePass(commandList, scene, renderView, reduced);
    drawOpaque(pass, canvas, renderView, lit, () -> {});
    lighting.drawAfterOpaque(pass);
    drawBlended(pass, canvas, drawLists.behindTransmissive(), lit);
    var backdrop = new Backdrop(reduced, backdropTarget(size));
    fillBackdrop(backdrop, pass, canvas, null, whole, lit);
    return backdrop;
  }

  private Canvas canvas(RenderView renderView) {
    boolean defers = !drawLists.deferred().isEmpty();
    RenderTarget scene =
        commandList.targetOfAtLeast(
            new RenderTarget.Spec(
                    plan.isAllDeferred() ? null : plan.policy().lightFormat(),
                    TextureFormat.DEPTH32F,
                    renderView.viewport().width(),
                    renderView.viewport().height(),
                    1)
                .withGBuffer(defers ? TextureFormat.RGBA32UI : null)
                .withSamples(plan.samples()));
    Region pixels = renderView.coarser(plan.scale()).viewport();
    return new Canvas(
        scene,
        defers ? new DeferredPass(commandList, scene, pixels, plan.scale()) : null,
        new DepthPeeling(commandList, scene, renderView.viewport()));
  }

  /** For the blended surfaces of a copied backdrop, which the scene must not have yet. */
  private @Nullable RenderTarget blendedTarget(RenderTarget scene) {
    return drawLists.behindTransmissive().isEmpty()
        ? null
        : commandList.target(
            RenderTarget.Spec.color(plan.policy().lightFormat(), scene.whole())
                .withSamples(plan.samples()));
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
