package dev.framewire.server.render;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.joml.Matrix4d;

/**
 * Records deferred shading. A CPU rasteriser runs a shader on a whole block of pixels wherever a
 * triangle touches one of them, even if another triangle hides it later.
 *
 * <p>So the triangles only store their surfaces, at every sample. Each look then shades one sample
 * of each of its pixels, and after that all four of those that have an edge or a sharp detail. The
 * result is a sum for each pixel, in the form of packing.glsl.
 *
 * <p>A look finds its pixels by marks in a depth buffer, since the early depth test is all that
 * makes llvmpipe skip a shader: neither a branch nor a discard does.
 */
final class DeferredPass {
  /** Numbers have seven bits, and 0 is none. */
  static final int MOST_LOOKS = 127;

  /** The surfaces and their depths take the last two texture units. */
  static final int FIRST_UNIT = 14;

  private static final Shader CHOOSE = Shader.screen("choose.frag", List.of());

  /** One for each look that a pixel may have chosen. */
  private static final List<Shader> MARK_CHOICES =
      List.of(
          Shader.screen("mark.frag", List.of("CHOICE r")),
          Shader.screen("mark.frag", List.of("CHOICE g")));

  private final Recording recording;
  private final Target scene;
  private final int scale;

  /** Its depths are the marks, and its twin has the choices. */
  private final Target sums;

  /** The twin of {@code scene} takes the surfaces, with {@code scale} samples across a pixel. */
  DeferredPass(Recording recording, Target scene, Region pixels, int scale) {
    this.recording = recording;
    this.scene = scene;
    this.scale = scale;
    sums =
        recording.targetOfAtLeast(
            new Target.Spec(
                TextureFormat.RGBA16F,
                TextureFormat.DEPTH32F,
                pixels.width(),
                pixels.height(),
                1,
                TextureFormat.RGBA8));
  }

  /** The programs that it may use, beside those of the looks. */
  static List<Shader> shaders(int scale, int looks, boolean spreads) {
    List<Shader> shaders = new ArrayList<>(List.of(scaled("mark.frag", scale)));
    if (scale > 1) {
      shaders.add(CHOOSE);
      shaders.addAll(markChoices(looks));
    }
    if (spreads) {
      shaders.add(scaled("spread.frag", scale));
    }
    return shaders;
  }

  Target sums() {
    return sums;
  }

  /** Fills the sums, and the scene's depth buffer, which must have been cleared. */
  void draw(DrawList list, Shot shot, Consumer<Pass> lighting) {
    new ScenePass(recording, scene.twin(), shot, null)
        .draw(list, pass -> pass.depth(Pass.Depth.WRITE));
    Shot byPixel = shot.coarser(scale);
    Map<Look, Region> areas = list.areas();
    recording.add(0, () -> sums.framebuffer().clear(0, 0, 0, 0));
    fill(sums, byPixel, scaled("mark.frag", scale), Pass.Depth.REPLACE, Pass.Blend.KEEP);
    shade(areas, byPixel, 1, lighting);
    if (scale > 1) {
      recording.clear(sums.twin(), 0, 0, 0, 0);
      fill(sums.twin(), byPixel, CHOOSE, Pass.Depth.BEHIND, Pass.Blend.REPLACE);
      for (Shader mark : markChoices(areas.size())) {
        Pass.Blend blend = mark.equals(MARK_CHOICES.get(0)) ? Pass.Blend.REPLACE : Pass.Blend.ADD;
        fill(sums, byPixel, mark, Pass.Depth.REPLACE, Pass.Blend.KEEP);
        shade(areas, byPixel, scale * scale, lighting.andThen(pass -> pass.blend(blend)));
      }
    }
  }

  /** Copies the sums into the scene's colours, so that other surfaces can be drawn among them. */
  void spread(Region viewport) {
    recording.fill(
        scene,
        viewport,
        scaled("spread.frag", scale),
        pass -> {
          pass.depth(Pass.Depth.BEHIND);
          sums.bind(pass, 1);
        });
  }

  private void fill(Target target, Shot shot, Shader shader, Pass.Depth depth, Pass.Blend blend) {
    recording.fill(
        target,
        shot.viewport(),
        shader,
        pass -> {
          pass.depth(depth);
          pass.blend(blend);
          bind(pass, target.equals(sums) ? sums.twin() : sums);
        });
  }

  private void shade(Map<Look, Region> areas, Shot shot, int samples, Consumer<Pass> setUp) {
    // Footprints are those of a sample, and a lone one stands for its whole pixel.
    double bias = samples < scale * scale ? 0.5 : 0;
    var block = new Floats(20).add(new Matrix4d(shot.clip()).invert()).add(samples, scale, bias, 0);
    Arena.Range range = recording.arena().put(block.toArray());
    var shading = new ScenePass(recording, sums, shot, null);
    areas.forEach(
        (look, area) ->
            shading.drawWithin(
                area,
                pass -> {
                  setUp.accept(pass);
                  recording
                      .materials()
                      .of(look)
                      .bind(pass, recording.resources().get(look.deferredShader()));
                  range.bind(pass, 3);
                  bind(pass, sums.twin());
                  pass.depth(Pass.Depth.EQUAL);
                  pass.draw(Pass.Topology.TRIANGLES, 0, 3, 1);
                }));
  }

  private void bind(Pass pass, Target input) {
    input.bind(pass, 1);
    scene.twin().bind(pass, FIRST_UNIT);
    pass.texture(FIRST_UNIT + 1, scene.depth(), Sampler.Spec.clamped(Sampler.Filter.NEAREST));
  }

  private static List<Shader> markChoices(int looks) {
    return MARK_CHOICES.subList(0, Math.min(looks, MARK_CHOICES.size()));
  }

  private static Shader scaled(String file, int scale) {
    return Shader.screen(file, List.of("SCALE " + scale));
  }
}
