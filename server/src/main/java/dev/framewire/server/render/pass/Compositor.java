package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.lighting.Skybox;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records the passes that turn a drawn scene into a region's picture: tone mapping, the average of
 * samples, the layers and the background.
 */
final class Compositor {
  private static final String CANVAS = "canvas.vert";
  private static final Shader LAYER = Shader.screen("layer.frag", List.of());

  private static final Shader HALVES = Shader.screen("halves.frag", List.of());

  private final CommandList commandList;
  private final FramePlan plan;
  private final Region region;
  private final Region window;
  private final RenderTarget picture;

  /** For a linear picture, its bytes. */
  private final @Nullable RenderTarget halves;

  private final float[] background = new float[4];
  private final List<RenderTarget> layers = new ArrayList<>();
  private @Nullable RenderTarget sum;
  private @Nullable RenderTarget edges;

  /** {@code window} is the part of the frame that the scene's target shows. */
  Compositor(CommandList commandList, Region region, Region window) {
    this.commandList = commandList;
    this.region = region;
    this.window = window;
    plan = commandList.plan();
    boolean linear = plan.isLinear();
    TextureFormat format = linear ? plan.policy().lightFormat() : TextureFormat.RGBA8;
    picture = commandList.target(RenderTarget.Spec.color(format, region));
    Region doubled = Region.of(2 * region.width(), region.height());
    halves =
        linear ? commandList.target(RenderTarget.Spec.color(TextureFormat.RGBA8, doubled)) : null;
    Integer rgb = plan.view().background();
    for (int i = 0; rgb != null && i < 4; i++) {
      background[i] = i == 3 ? 1 : ((rgb >> (16 - 8 * i)) & 255) / 255f;
    }
    if (!plan.layers().isEmpty()) {
      layers.add(drawLayers(false));
      layers.add(drawLayers(true));
    }
  }

  static List<Shader> shaders(FramePlan plan) {
    List<Shader> shaders = new ArrayList<>();
    if (!Regions.isEmpty(plan.area())) {
      shaders.add(resolve(plan, true));
      if (gathers(plan)) {
        shaders.add(gather(plan));
      }
    }
    if (coversEverything(plan)) {
      shaders.add(resolve(plan, false));
    }
    if (plan.drawLists().needBackdrop(plan.frame())) {
      shaders.add(backdrop(plan));
      if (!plan.drawLists().behindTransmissive().isEmpty()) {
        shaders.add(overlay(plan));
      }
    }
    if (!plan.layers().isEmpty()) {
      shaders.add(LAYER);
    }
    if (plan.isLinear()) {
      shaders.add(HALVES);
    }
    return shaders;
  }

  /** Draws lines over the scene, from how much of each pixel of the window they cover. */
  void addEdges(RenderTarget coverage) {
    edges = coverage;
  }

  /** Ends a picture in which there is no model. With only a background, that is one clear. */
  void showWithoutScene() {
    resolve(null, 1);
  }

  /** Makes the picture show the scene that was just drawn, averaged with those before it. */
  void show(RenderTarget scene, int passes) {
    if (!gathers(plan)) {
      resolve(scene, 1);
      return;
    }
    if (sum == null) {
      sum = commandList.targetOfAtLeast(RenderTarget.Spec.color(plan.policy().sumFormat(), window));
    }
    UniformArena.Range block = block(window, 1.0 / plan.repeats());
    commandList.fill(
        sum,
        Region.of(window.width(), window.height()),
        gather(plan),
        pass -> {
          pass.blend(passes == 1 ? Pass.Blend.REPLACE : Pass.Blend.ADD);
          bind(pass, block, scene);
        });
    resolve(sum, passes);
  }

  /**
   * Copies a scene that shows a part of the frame into a backdrop, and blurs its levels. {@code
   * blended} has surfaces that lie over the scene.
   */
  void copyBackdrop(
      RenderTarget scene, @Nullable RenderTarget blended, Region part, RenderTarget backdrop) {
    UniformArena.Range block = block(part, 1);
    commandList.fill(backdrop, backdrop.whole(), backdrop(plan), pass -> bind(pass, block, scene));
    if (blended != null) {
      commandList.fill(
          backdrop,
          backdrop.whole(),
          overlay(plan),
          pass -> {
            pass.blend(Pass.Blend.OVER);
            bind(pass, block, blended);
          });
    }
    commandList.add(Regions.pixels(backdrop.whole()) / 8, () -> backdrop.color().generateMipmaps());
  }

  private void resolve(@Nullable RenderTarget input, int passes) {
    Region drawn =
        coversEverything(plan)
            ? region
            : Regions.intersection(region, Regions.intersection(window, plan.area()));
    double share = (plan.isLinear() ? plan.repeats() : 1.0) / passes;
    UniformArena.Range block = Regions.isEmpty(drawn) ? null : block(drawn, share);
    commandList.show(
        halves == null ? picture : halves,
        0,
        0,
        () -> {
          if (!drawn.equals(region)) {
            clearToBackground();
          }
          if (block != null) {
            commandList.fillNow(
                picture,
                Regions.within(drawn, region),
                resolve(plan, input != null),
                pass -> bind(pass, block, input));
          }
          if (halves != null) {
            commandList.fillNow(halves, halves.whole(), HALVES, pass -> picture.bind(pass, 0));
          }
        });
  }

  private void clearToBackground() {
    if (plan.policy().clearsTextures()) {
      picture.framebuffer().clearTexture(background);
    } else {
      picture.framebuffer().clear(background[0], background[1], background[2], background[3]);
    }
  }

  private void bind(Pass pass, UniformArena.Range block, @Nullable RenderTarget input) {
    block.bind(pass, 0);
    if (input != null) {
      input.bind(pass, 0);
    }
    Skybox skybox = plan.lighting().skybox();
    if (skybox != null) {
      pass.texture(
          1,
          commandList.resources().get(skybox),
          new Sampler.Spec(Sampler.Filter.LINEAR, true, Sampler.Wrap.REPEAT, Sampler.Wrap.CLAMP));
    }
    for (int i = 0; i < layers.size(); i++) {
      layers.get(i).bind(pass, 2 + i);
    }
    if (edges != null) {
      edges.bind(pass, 4);
    }
  }

  /** The block of canvas.vert, for a viewport that shows a part of the frame. */
  private UniformArena.Range block(Region part, double share) {
    return commandList
        .arena()
        .put(
            new FloatWriter(24)
                .add(plan.lighting().skyRays(part))
                .add(background)
                .add(
                    window.x() - region.x(),
                    window.y() - region.y(),
                    window.width(),
                    window.height())
                .add(plan.lighting().skyExposure())
                .add(share)
                .toArray());
  }

  private RenderTarget drawLayers(boolean over) {
    RenderTarget target =
        commandList.target(RenderTarget.Spec.color(plan.policy().sumFormat(), region));
    commandList.clear(target, 0, 0, 0, 0);
    for (SceneOverrides.Layer layer : plan.layers()) {
      if (layer.over() != over || !Regions.overlap(layer.region(), region)) {
        continue;
      }
      Region place = Regions.within(layer.region(), region);
      UniformArena.Range block =
          commandList
              .arena()
              .put(
                  new FloatWriter(8)
                      .add(place.x(), place.y(), place.width(), place.height())
                      .add(layer.texture().spec().format().isSrgb() ? 1 : 0)
                      .toArray());
      commandList.fill(
          target,
          Regions.intersection(place, target.whole()),
          LAYER,
          pass -> {
            pass.blend(Pass.Blend.OVER);
            block.bind(pass, 0);
            pass.texture(0, layer.texture(), Sampler.Spec.clamped(Sampler.Filter.NEAREST));
          });
    }
    return target;
  }

  private static boolean coversEverything(FramePlan plan) {
    return plan.lighting().skybox() != null || !plan.layers().isEmpty() || plan.isLinear();
  }

  /** False if deferred shading has made the sums already. */
  private static boolean gathers(FramePlan plan) {
    return plan.repeats() > 1 || !plan.isAllDeferred();
  }

  private static Shader resolve(FramePlan plan, boolean withModel) {
    List<String> names = new ArrayList<>(List.of("SAMPLES 1"));
    if (!withModel) {
      names.add("NO_MODEL");
    } else if (plan.view().quality() != View.Quality.DRAFT) {
      // Linear light spans too many orders of magnitude to be rebuilt from a difference.
      boolean fine = plan.policy().hasFineDerivatives() && !plan.isLinear();
      names.addAll(fine ? List.of("FILTERED", "FINE_DERIVATIVES") : List.of("FILTERED"));
    } else if (plan.samples() == 1) {
      names.addAll(
          plan.view().motion() ? List.of("SMOOTH_EDGES", "MOTION") : List.of("SMOOTH_EDGES"));
    }
    if (withModel && !plan.drawLists().outlined().isEmpty()) {
      names.add("EDGES");
    }
    names.add(plan.isLinear() ? "LINEAR" : "TONE_" + plan.view().toneMapping());
    if (plan.lighting().skybox() != null) {
      names.add("SKYBOX");
    }
    if (!plan.layers().isEmpty()) {
      names.add("LAYERS");
    }
    return new Shader(CANVAS, "resolve.frag", names);
  }

  private static Shader gather(FramePlan plan) {
    if (plan.isAllDeferred()) {
      return new Shader(CANVAS, "gather.frag", List.of("SUMMED", "SAMPLES 1"));
    }
    return readingScene(plan, "gather.frag", plan.isLinear() ? List.of("LINEAR") : List.of());
  }

  private static Shader backdrop(FramePlan plan) {
    return readingScene(
        plan, "backdrop.frag", plan.lighting().skybox() == null ? List.of() : List.of("SKYBOX"));
  }

  private static Shader overlay(FramePlan plan) {
    return readingScene(plan, "backdrop.frag", List.of("OVERLAY"));
  }

  private static Shader readingScene(FramePlan plan, String file, List<String> definitions) {
    List<String> names = new ArrayList<>(definitions);
    names.add("SAMPLES " + plan.scale() * plan.scale() * plan.samples());
    if (plan.samples() > 1) {
      names.add("MULTISAMPLED");
    }
    return new Shader(CANVAS, file, names);
  }
}
