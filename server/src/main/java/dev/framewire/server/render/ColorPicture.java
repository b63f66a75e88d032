package dev.framewire.server.render;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Vector2d;

/**
 * Records a region of a colour frame: the shadows, then the scene in linear light, once or many
 * times, and then the picture.
 */
final class ColorPicture {
  /** The most pixels of a backdrop that is drawn for itself. */
  private static final double BACKDROP_PIXELS = 2048.0 * 2048;

  private final Recording recording;
  private final FramePlan plan;
  private final Passes passes;
  private final Region region;
  private final Region window;
  private final DevicePolicy.Antialiasing antialiasing;
  private final Compositor compositor;
  private Consumer<Pass> lighting = pass -> {};
  private Consumer<ScenePass> ground = pass -> {};

  ColorPicture(Recording recording, Region region) {
    this.recording = recording;
    this.region = region;
    plan = recording.plan();
    passes = plan.passes();
    antialiasing = plan.policy().antialiasing(plan.view().quality());
    Region around = Shot.windowAround(plan, region);
    Region touched = Regions.evenCornered(Regions.intersection(around, plan.area()));
    window = Regions.isEmpty(touched) || plan.policy().cropsTargets() ? touched : around;
    compositor = new Compositor(recording, region, window);
  }

  /** The programs that {@link #record} may use, beside those of the looks. */
  static List<Shader> shaders(FramePlan plan) {
    List<Shader> shaders = new ArrayList<>(Compositor.shaders(plan));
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
    Target scene = sceneTarget(Shot.of(plan, window, antialiasing.scale, new Vector2d()));
    boolean glass = passes.needBackdrop(Regions.grow(window, plan.margin()));
    // A tile cannot see what glass shows from beyond it, and the scene has no blended surface yet.
    boolean copied = region.equals(plan.frame()) && passes.behindGlass().isEmpty();
    Backdrop backdrop = glass && !copied ? drawBackdrop() : null;
    if (!passes.guide().isEmpty()) {
      lighting = lighting.andThen(new Shadowing(recording, window).record());
    }
    int repeats = plan.repeats();
    for (int i = 0; i < repeats; i++) {
      Shot shot = Shot.of(plan, window, antialiasing.scale, jitter(i, repeats));
      if (glass && copied) {
        backdrop =
            backdrop == null
                ? new Backdrop(shot, backdropTarget(window))
                : new Backdrop(shot, backdrop.target());
      }
      var pass = new ScenePass(recording, scene, shot, backdrop == null ? null : backdrop.shot());
      drawOpaque(pass, scene, lighting);
      if (backdrop != null && copied) {
        compositor.copyBackdrop(scene, window, backdrop.target());
      }
      Consumer<Pass> lit = backdrop == null ? lighting : lighting.andThen(backdrop::bind);
      pass.draw(passes.glass(), lit.andThen(ColorPicture::solid));
      pass.draw(passes.blended(), lit.andThen(ColorPicture::translucent));
      compositor.show(scene, i + 1);
    }
  }

  /** What lies behind glass, and the shot that it was taken with. */
  private record Backdrop(Shot shot, Target target) {
    void bind(Pass pass) {
      pass.texture(1, target.color(), Sampler.Spec.clamped(Sampler.Filter.TRILINEAR));
    }
  }

  private void addLighting() {
    Reflections reflections = plan.reflections();
    if (reflections != null) {
      Texture atlas = recording.resources().get(reflections).atlas();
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

  private void drawOpaque(ScenePass pass, Target scene, Consumer<Pass> lit) {
    recording.clear(scene, 0, 0, 0, 0);
    pass.draw(passes.opaque(), lit.andThen(ColorPicture::solid));
    ground.accept(pass);
  }

  /** Draws the whole model, which is the same for every region. */
  private Backdrop drawBackdrop() {
    Region whole = Regions.evenCornered(plan.policy().cropsTargets() ? plan.area() : plan.frame());
    double longest = Math.max(whole.width(), whole.height()) * antialiasing.scale;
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
            Region.of(size.width() * antialiasing.scale, size.height() * antialiasing.scale),
            reduced.clip(),
            scale * antialiasing.scale);
    Target scene = sceneTarget(shot);
    Consumer<Pass> lit =
        passes.guide().isEmpty() ? lighting : lighting.andThen(Shadowing.none(recording));
    var pass = new ScenePass(recording, scene, shot, null);
    drawOpaque(pass, scene, lit);
    pass.draw(passes.behindGlass(), lit.andThen(ColorPicture::translucent));
    var backdrop = new Backdrop(reduced, backdropTarget(size));
    compositor.copyBackdrop(scene, whole, backdrop.target());
    return backdrop;
  }

  private Target sceneTarget(Shot shot) {
    return recording.targetOfAtLeast(
        new Target.Spec(
            plan.policy().lightFormat(),
            TextureFormat.DEPTH32F,
            shot.viewport().width(),
            shot.viewport().height(),
            antialiasing == DevicePolicy.Antialiasing.MULTISAMPLE ? recording.samples() : 0,
            1));
  }

  private Target backdropTarget(Region size) {
    int levels = Texture.Spec.allLevels(size.width(), size.height());
    return recording.target(
        new Target.Spec(plan.policy().lightFormat(), null, size.width(), size.height(), 0, levels));
  }

  /** Points of Roberts' R2 sequence, of which any first few are spread well over a pixel. */
  private Vector2d jitter(int pass, int passes) {
    double spread = passes == 1 ? 0 : 1 / Math.sqrt(antialiasing.samples);
    return new Vector2d(
            (0.5 + 0.7548776662 * pass) % 1 - 0.5, (0.5 + 0.5698402910 * pass) % 1 - 0.5)
        .mul(spread);
  }

  private static void solid(Pass pass) {
    pass.depth(Pass.Depth.WRITE);
  }

  private static void translucent(Pass pass) {
    pass.depth(Pass.Depth.TEST);
    pass.blend(Pass.Blend.OVER);
  }
}
