package dev.framewire.server.render;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Vector2d;
import org.jspecify.annotations.Nullable;

/**
 * Records a region of a colour frame: the shadows, then the scene in linear light, once or many
 * times, and then the picture.
 */
final class ColorPicture {
  /** The most pixels of a backdrop that is drawn for itself. */
  private static final double BACKDROP_PIXELS = 1600.0 * 1600;

  private final Recording recording;
  private final FramePlan plan;
  private final Passes passes;
  private final Region region;
  private final Region window;
  private final Compositor compositor;
  private Consumer<Pass> lighting = pass -> {};
  private Consumer<ScenePass> ground = pass -> {};

  ColorPicture(Recording recording, Region region) {
    this.recording = recording;
    this.region = region;
    plan = recording.plan();
    passes = plan.passes();
    Region around = Shot.windowAround(plan, region);
    Region touched = Regions.evenCornered(Regions.intersection(around, plan.area()));
    window = Regions.isEmpty(touched) || plan.policy().cropsTargets() ? touched : around;
    compositor = new Compositor(recording, region, window);
  }

  /** The programs that {@link #record} may use, beside those of the looks. */
  static List<Shader> shaders(FramePlan plan) {
    List<Shader> shaders = new ArrayList<>(Compositor.shaders(plan));
    if (!plan.passes().deferred().isEmpty()) {
      shaders.addAll(
          DeferredPass.shaders(
              plan.scale(), plan.passes().deferred().areas().size(), !plan.isAllDeferred()));
    }
    if (plan.ground() != null) {
      shaders.addAll(GroundShadow.SHADERS);
    }
    if (!plan.passes().guide().isEmpty()) {
      shaders.add(Shadowing.SHADER);
    }
    return shaders;
  }

  void record() {
    if (Regions.isEmpty(window)) {
      compositor.showWithoutScene();
      return;
    }
    addLighting();
    Canvas canvas = canvas(Shot.of(plan, window, plan.scale(), new Vector2d()));
    Target scene = canvas.scene();
    boolean glass = passes.needBackdrop(Regions.grow(window, plan.margin()));
    // A tile cannot see what glass shows from beyond it, and the scene has no blended surface yet.
    boolean copied = region.equals(plan.frame()) && passes.behindGlass().isEmpty();
    Backdrop backdrop = glass && !copied ? drawBackdrop() : null;
    if (!passes.guide().isEmpty()) {
      lighting = lighting.andThen(new Shadowing(recording, window).record());
    }
    int repeats = plan.repeats();
    for (int i = 0; i < repeats; i++) {
      Shot shot = Shot.of(plan, window, plan.scale(), jitter(i));
      if (glass && copied) {
        backdrop =
            backdrop == null
                ? new Backdrop(shot, backdropTarget(window))
                : new Backdrop(shot, backdrop.target());
      }
      var pass = new ScenePass(recording, scene, shot, backdrop == null ? null : backdrop.shot());
      drawOpaque(pass, canvas, shot, lighting);
      if (backdrop != null && copied) {
        compositor.copyBackdrop(scene, window, backdrop.target());
      }
      Consumer<Pass> lit = backdrop == null ? lighting : lighting.andThen(backdrop::bind);
      pass.draw(passes.glass(), lit.andThen(ColorPicture::solid));
      pass.draw(passes.blended(), lit.andThen(ColorPicture::translucent));
      compositor.show(
          plan.isAllDeferred() ? requireNonNull(canvas.deferred()).sums() : scene, i + 1);
    }
  }

  /** What a scene is drawn into. */
  private record Canvas(Target scene, @Nullable DeferredPass deferred) {}

  /** What lies behind glass, and the shot that it was taken with. */
  private record Backdrop(Shot shot, Target target) {
    void bind(Pass pass) {
      pass.texture(1, target.color(), Sampler.Spec.clamped(Sampler.Filter.TRILINEAR));
    }
  }

  private void addLighting() {
    Reflections reflections = plan.reflections();
    if (reflections != null) {
      Texture atlas = recording.resources().get(reflections);
      lighting = pass -> pass.texture(0, atlas, Sampler.Spec.clamped(Sampler.Filter.LINEAR));
    }
    if (!plan.lights().isEmpty()) {
      Arena.Range lights = recording.arena().put(plan.lights().block(plan.stage()));
      lighting = lighting.andThen(pass -> lights.bind(pass, 2));
    }
    GroundShadow shadow = plan.ground();
    if (shadow != null) {
      Consumer<Pass> commands = shadow.record(recording);
      ground = pass -> pass.draw(commands);
    }
  }

  private void drawOpaque(ScenePass pass, Canvas canvas, Shot shot, Consumer<Pass> lit) {
    recording.clear(canvas.scene(), 0, 0, 0, 0);
    DeferredPass deferred = canvas.deferred();
    if (deferred != null) {
      deferred.draw(passes.deferred(), shot, lit);
      if (!plan.isAllDeferred()) {
        deferred.spread(shot.viewport());
      }
    }
    pass.draw(passes.opaque(), lit.andThen(ColorPicture::solid));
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
    Shot reduced = Shot.of(plan, whole, scale, new Vector2d());
    Region size = reduced.viewport();
    var shot =
        new Shot(
            reduced.lens(),
            whole,
            Region.of(size.width() * plan.scale(), size.height() * plan.scale()),
            reduced.clip(),
            scale * plan.scale());
    Canvas canvas = canvas(shot);
    Target scene = canvas.scene();
    Consumer<Pass> lit =
        passes.guide().isEmpty() ? lighting : lighting.andThen(Shadowing.none(recording));
    var pass = new ScenePass(recording, scene, shot, null);
    drawOpaque(pass, canvas, shot, lit);
    pass.draw(passes.behindGlass(), lit.andThen(ColorPicture::translucent));
    var backdrop = new Backdrop(reduced, backdropTarget(size));
    compositor.copyBackdrop(scene, whole, backdrop.target());
    return backdrop;
  }

  private Canvas canvas(Shot shot) {
    boolean defers = !passes.deferred().isEmpty();
    Target scene =
        recording.targetOfAtLeast(
            new Target.Spec(
                plan.isAllDeferred() ? null : plan.policy().lightFormat(),
                TextureFormat.DEPTH32F,
                shot.viewport().width(),
                shot.viewport().height(),
                1,
                defers ? TextureFormat.RGBA32UI : null));
    Region pixels = shot.coarser(plan.scale()).viewport();
    return new Canvas(
        scene, defers ? new DeferredPass(recording, scene, pixels, plan.scale()) : null);
  }

  private Target backdropTarget(Region size) {
    int levels = Texture.Spec.allLevels(size.width(), size.height());
    return recording.target(
        new Target.Spec(plan.policy().lightFormat(), null, size.width(), size.height(), levels));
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
