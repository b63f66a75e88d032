package dev.framewire.server.render.pass;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.lighting.EnvironmentLights;
import dev.framewire.server.render.lighting.LightTree;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector4d;

/**
 * Records how much of the environment reaches each pixel of a window, from shadow maps in many
 * directions. visibility.frag has the method.
 */
final class EnvironmentShadows {
  private static final int COLUMNS = 4;
  private static final int ROWS = 2;
  private static final int BATCH = COLUMNS * ROWS;
  static final Shader SHADER = Shader.screen("lighting/visibility.frag", List.of("BATCH " + BATCH));

  private final CommandList commandList;
  private final FramePlan plan;
  private final RenderView renderView;
  private final int mapSize;
  private final RenderTarget guide;
  private final RenderTarget visibility;
  private final RenderTarget atlas;

  /** {@code guide} holds the surfaces that the view shows, one for each pixel. */
  EnvironmentShadows(CommandList commandList, RenderView renderView, RenderTarget guide) {
    this.commandList = commandList;
    plan = commandList.plan();
    this.renderView = renderView;
    this.guide = guide;
    mapSize =
        Math.min(plan.policy().shadowMapSize(), plan.policy().features().maxTargetSize() / COLUMNS);
    visibility = commandList.target(RenderTarget.Spec.color(TextureFormat.RGBA16F, guide.whole()));
    atlas =
        commandList.target(
            new RenderTarget.Spec(
                null, TextureFormat.DEPTH16, COLUMNS * mapSize, ROWS * mapSize, 1));
  }

  /** Returns the sums of visibility.frag. {@code frame} is the view's block of frame.glsl. */
  RenderTarget record(UniformArena.Range frame) {
    commandList.clear(visibility, 0, 0, 0, 0);
    LightTree light =
        commandList
            .resources()
            .get(
                new EnvironmentLights(
                    requireNonNull(plan.lighting().environmentTexture()).environment()));
    List<LightTree.Sample> samples =
        light.samples(plan.policy().shadowDirections(plan.lighting().casters().cost()));
    for (int first = 0; first < samples.size(); first += BATCH) {
      addBatch(samples.subList(first, Math.min(samples.size(), first + BATCH)), frame);
    }
    return visibility;
  }

  private void addBatch(List<LightTree.Sample> samples, UniformArena.Range frame) {
    commandList.clear(atlas, 0, 0, 0, 0);
    var block = new FloatWriter(16 + 16 * BATCH + 4).add(new Matrix4d(renderView.clip()).invert());
    double texel = 0;
    for (int i = 0; i < BATCH; i++) {
      if (i >= samples.size()) {
        block.add(new float[16]);
        continue;
      }
      double turn = Math.toRadians(plan.view().environmentRotation() % 360);
      Vector3d direction = new Vector3d(samples.get(i).direction()).rotateY(turn);
      Frustum frustum = Frustum.around(plan.pose(), direction);
      var cell = new Region(i % COLUMNS * mapSize, i / COLUMNS * mapSize, mapSize, mapSize);
      RenderView fromLight = RenderView.through(frustum, plan.space(), cell);
      new ScenePass(commandList, atlas, fromLight, null)
          .draw(
              plan.lighting().casters(),
              pass -> {
                pass.depth(Pass.Depth.WRITE);
                pass.depthSlopeBias(1);
              });
      Matrix4d toAtlas =
          new Matrix4d()
              .scaling(1.0 / COLUMNS, 1.0 / ROWS, 1)
              .translate(i % COLUMNS, Math.floorDiv(i, COLUMNS), 0)
              .mul(fromLight.textureFromRenderSpace());
      for (int row = 0; row < 3; row++) {
        Vector4d values = toAtlas.getRow(row, new Vector4d());
        block.add(values.x, values.y, values.z, values.w);
      }
      block.add(direction, samples.get(i).weight());
      texel = 2 * frustum.halfWidth() / plan.space().scale() / mapSize;
    }
    UniformArena.Range range = commandList.arena().put(block.add(texel).toArray());
    commandList.fill(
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
}
