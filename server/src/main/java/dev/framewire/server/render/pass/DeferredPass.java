package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.material.MaterialPermutation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/**
 * Records deferred shading. A CPU rasteriser runs a shader on a whole block of pixels wherever a
 * triangle touches one of them, even if another triangle hides it later.
 *
 * <p>So the triangles only write a G-buffer, at every sample. Each permutation then shades one
 * sample of each of its pixels, and after that all four of those that have an edge or a sharp
 * detail. The result is a sum for each pixel, in the form of packing.glsl.
 *
 * <p>A permutation finds its pixels by marks in a depth buffer, since the early depth test is all
 * that makes llvmpipe skip a shader: neither a branch nor a discard does.
 */
final class DeferredPass {

  private static final int WIDE_UNIT = 26;

  /** The mark of a lone permutation's chosen pixels: behind all others, and before the far end. */
  private static final double CHOSEN = 0.5;

  private static final Shader CHOOSE = Shader.screen("choose.frag", List.of());

  /** With one permutation, the pass that chooses pixels can also mark them, by its own depth. */
  private static final Shader CHOOSE_AND_MARK =
      new Shader("choose.vert", "choose.frag", List.of("LONE", "CHOSEN " + CHOSEN));

  /** One for each permutation that a pixel may have chosen. */
  private static final List<Shader> MARK_CHOICES =
      List.of(
          Shader.screen("mark.frag", List.of("CHOICE r")),
          Shader.screen("mark.frag", List.of("CHOICE g")));

  private final CommandList commandList;
  private final RenderTarget scene;
  private final int scale;

  /** Its depths are the marks, and its second colour buffer has the choices. */
  private final RenderTarget sums;

  /** The G-buffer's second texture, if any permutation needs it. */
  private final @Nullable RenderTarget wide;

  /** {@code scene} has the G-buffer, with {@code scale} samples across a pixel. */
  DeferredPass(CommandList commandList, RenderTarget scene, Region pixels, int scale) {
    this.commandList = commandList;
    this.scene = scene;
    this.scale = scale;
    wide =
        commandList.plan().drawLists().deferred().areas().keySet().stream()
                .anyMatch(MaterialPermutation::needsWideGBuffer)
            ? commandList.targetOfAtLeast(
                RenderTarget.Spec.color(
                    TextureFormat.RGBA32UI,
                    Region.of(scale * pixels.width(), scale * pixels.height())))
            : null;
    sums =
        commandList.targetOfAtLeast(
            new RenderTarget.Spec(
                    TextureFormat.RGBA16F,
                    TextureFormat.DEPTH32F,
                    pixels.width(),
                    pixels.height(),
                    1)
                .withGBuffer(TextureFormat.RGBA8));
  }

  /** The programs that it may use, beside those of the permutations. */
  static List<Shader> shaders(int scale, Set<MaterialPermutation> permutations, boolean spreads) {
    List<Shader> shaders = new ArrayList<>(List.of(markFirst(scale, permutations)));
    if (scale > 1 && permutations.size() == 1) {
      shaders.add(CHOOSE_AND_MARK);
    } else if (scale > 1) {
      shaders.add(CHOOSE);
      shaders.addAll(MARK_CHOICES);
    }
    if (spreads) {
      shaders.add(scaled("spread.frag", scale));
    }
    return shaders;
  }

  RenderTarget sums() {
    return sums;
  }

  /** Fills the sums, and the scene's depth buffer, which must have been cleared. */
  void draw(DrawList list, RenderView renderView, Consumer<Pass> lighting, Runnable afterGBuffer) {
    RenderTarget gBuffer = wide == null ? scene.gBuffer() : scene.gBuffer().withColorsOf(wide);
    new ScenePass(commandList, gBuffer, renderView, null)
        .draw(list, pass -> pass.depth(Pass.Depth.WRITE));
    afterGBuffer.run();
    RenderView byPixel = renderView.coarser(scale);
    Map<MaterialPermutation, Region> areas = list.areas();
    commandList.add(0, () -> sums.framebuffer().clear(0, 0, 0, 0));
    fill(sums, byPixel, markFirst(scale, areas.keySet()), Pass.Depth.REPLACE, Pass.Blend.KEEP);
    shade(areas, byPixel, 0, lighting);
    if (scale == 1) {
      return;
    }
    commandList.add(0, () -> sums.gBuffer().framebuffer().clear(0, 0, 0, 0));
    if (areas.size() == 1) {
      fill(sums.gBuffer(), byPixel, CHOOSE_AND_MARK, Pass.Depth.PUSH_BACK, Pass.Blend.REPLACE);
      shade(areas, byPixel, 1, lighting);
      return;
    }
    fill(sums.gBuffer(), byPixel, CHOOSE, Pass.Depth.BEHIND, Pass.Blend.REPLACE);
    for (int choice = 1; choice <= MARK_CHOICES.size(); choice++) {
      Pass.Blend blend = choice == 1 ? Pass.Blend.REPLACE : Pass.Blend.ADD;
      fill(sums, byPixel, MARK_CHOICES.get(choice - 1), Pass.Depth.REPLACE, Pass.Blend.KEEP);
      shade(areas, byPixel, choice, lighting.andThen(pass -> pass.blend(blend)));
    }
  }

  /** Copies the sums into the scene's colours, so that other surfaces can be drawn among them. */
  void spread(Region viewport) {
    commandList.fill(
        scene,
        viewport,
        scaled("spread.frag", scale),
        pass -> {
          pass.depth(Pass.Depth.BEHIND);
          sums.bind(pass, 1);
        });
  }

  private void fill(
      RenderTarget target,
      RenderView renderView,
      Shader shader,
      Pass.Depth depth,
      Pass.Blend blend) {
    commandList.fill(
        target,
        renderView.viewport(),
        shader,
        pass -> {
          pass.depth(depth);
          pass.blend(blend);
          bind(pass, target.equals(sums) ? sums.gBuffer() : sums);
        });
  }

  /** Choice 0 shades first samples; 1 and 2, all samples of the pixels that made that choice. */
  private void shade(
      Map<MaterialPermutation, Region> areas,
      RenderView renderView,
      int choice,
      Consumer<Pass> setUp) {
    // Footprints are those of a sample, and a lone one stands for its whole pixel.
    double bias = choice == 0 && scale > 1 ? 1 : 0;
    var block =
        new FloatWriter(20)
            .add(new Matrix4d(renderView.clip()).invert())
            .add(choice, scale, bias, choice > 0 && areas.size() == 1 ? CHOSEN : 0);
    UniformArena.Range range = commandList.arena().put(block.toArray());
    var shading = new ScenePass(commandList, sums, renderView, null);
    areas.forEach(
        (permutation, area) ->
            shading.drawWithin(
                area,
                pass -> {
                  setUp.accept(pass);
                  commandList
                      .materials()
                      .of(permutation)
                      .bind(pass, commandList.resources().get(permutation.deferredShader()));
                  range.bind(pass, 3);
                  bind(pass, sums.gBuffer());
                  pass.depth(Pass.Depth.EQUAL);
                  pass.draw(Pass.Topology.TRIANGLES, 0, 3, 1);
                }));
  }

  private void bind(Pass pass, RenderTarget input) {
    input.bind(pass, 1);
    if (wide != null) {
      wide.bind(pass, WIDE_UNIT);
    }
    scene.gBuffer().bind(pass, MaterialPermutation.G_BUFFER_UNIT);
    scene.bindDepth(pass, MaterialPermutation.G_BUFFER_UNIT + 1);
  }

  private static Shader markFirst(int scale, Set<MaterialPermutation> permutations) {
    return permutations.size() > 1
        ? scaled("mark.frag", scale)
        : Shader.screen(
            "mark.frag",
            List.of("SCALE " + scale, "LONE " + permutations.iterator().next().number() + ".0"));
  }

  private static Shader scaled(String file, int scale) {
    return Shader.screen(file, List.of("SCALE " + scale));
  }
}
