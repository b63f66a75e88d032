package dev.framewire.server.render;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.joml.Vector2d;
import org.joml.Vector4d;

/**
 * Records how much of the environment reaches each pixel of a window, from shadow maps in many
 * directions. visibility.frag has the method.
 */
final class Shadowing {
  private static final int COLUMNS = 4;
  private static final int ROWS = 2;
  private static final int BATCH = COLUMNS * ROWS;
  static final Shader SHADER = Shader.screen("visibility.frag", List.of("SUNS " + BATCH));

  private final Recording recording;
  private final FramePlan plan;
  private final Shot shot;
  private final int mapSize;
  private final Target guide;
  private final Target visibility;
  private final Target atlas;

  Shadowing(Recording recording, Region window) {
    this.recording = recording;
    plan = recording.plan();
    shot = Shot.of(plan, window, 1, new Vector2d());
    mapSize =
        Math.min(plan.policy().shadowMapSize(), plan.policy().features().maxTargetSize() / COLUMNS);
    guide = recording.target(Target.Spec.withDepth(TextureFormat.RGBA16F, window));
    visibility = recording.target(Target.Spec.color(TextureFormat.RGBA16F, window));
    atlas =
        recording.target(
            new Target.Spec(null, TextureFormat.DEPTH16, COLUMNS * mapSize, ROWS * mapSize, 1));
  }

  /** Bindings with which shadowing.glsl finds no shadow. */
  static Consumer<Pass> none(Recording recording) {
    Target blank = recording.target(Target.Spec.color(TextureFormat.RGBA16F, Region.of(1, 1)));
    recording.clear(blank, 0, 0, 0, 0);
    return bindings(blank, blank);
  }

  /** Returns what binds the result for shadowing.glsl. */
  Consumer<Pass> record() {
    recording.clear(guide, 0, 0, 0, -1);
    recording.clear(visibility, 0, 0, 0, 0);
    var guidePass = new ScenePass(recording, guide, shot, null);
    guidePass.draw(plan.passes().guide(), pass -> pass.depth(Pass.Depth.WRITE));
    LightTree light =
        recording.resources().get(new Suns(requireNonNull(plan.reflections()).environment()));
    List<LightTree.Sun> suns =
        light.suns(plan.policy().shadowDirections(plan.passes().casters().cost()));
    for (int first = 0; first < suns.size(); first += BATCH) {
      addBatch(suns.subList(first, Math.min(suns.size(), first + BATCH)), guidePass.frame());
    }
    return bindings(guide, visibility);
  }

  private void addBatch(List<LightTree.Sun> suns, Arena.Range frame) {
    recording.clear(atlas, 0, 0, 0, 0);
    var block = new Floats(16 + 16 * BATCH + 4).add(new Matrix4d(shot.clip()).invert());
    double texel = 0;
    for (int i = 0; i < BATCH; i++) {
      if (i >= suns.size()) {
        block.add(new float[16]);
        continue;
      }
      Lens lens = Lens.around(plan.pose(), suns.get(i).direction());
      var cell = new Region(i % COLUMNS * mapSize, i / COLUMNS * mapSize, mapSize, mapSize);
      Shot fromSun = Shot.through(lens, plan.stage(), cell);
      new ScenePass(recording, atlas, fromSun, null)
          .draw(
              plan.passes().casters(),
              pass -> {
                pass.depth(Pass.Depth.WRITE);
                pass.depthSlopeBias(1);
              });
      Matrix4d toAtlas =
          new Matrix4d()
              .scaling(1.0 / COLUMNS, 1.0 / ROWS, 1)
              .translate(i % COLUMNS, Math.floorDiv(i, COLUMNS), 0)
              .mul(fromSun.textureFromStage());
      for (int row = 0; row < 3; row++) {
        Vector4d values = toAtlas.getRow(row, new Vector4d());
        block.add(values.x, values.y, values.z, values.w);
      }
      block.add(suns.get(i).direction(), suns.get(i).weight());
      texel = 2 * lens.halfWidth() / plan.stage().scale() / mapSize;
    }
    Arena.Range range = recording.arena().put(block.add(texel).toArray());
    recording.fill(
        visibility,
        visibility.whole(),
        SHADER,
        pass -> {
          pass.blend(Pass.Blend.ADD);
          frame.bind(pass, 0);
          range.bind(pass, 1);
          pass.texture(1, guide.depth(), Sampler.Spec.clamped(Sampler.Filter.NEAREST));
          guide.bind(pass, 2);
          pass.texture(3, atlas.depth(), Sampler.Spec.clamped(Sampler.Filter.SHADOW));
        });
  }

  private static Consumer<Pass> bindings(Target guide, Target visibility) {
    return pass -> {
      guide.bind(pass, 2);
      visibility.bind(pass, 3);
    };
  }
}
