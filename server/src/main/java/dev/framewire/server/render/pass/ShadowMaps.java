package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.lighting.PunctualLights;
import dev.framewire.server.render.lighting.ShadowMap;
import dev.framewire.server.scene.View;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Matrix4d;

/** Records the shadow maps of directional and spot lights, side by side in one depth texture. */
final class ShadowMaps {
  private static final int MAP_FLOATS = 16 + 4;

  private ShadowMaps() {}

  /** The taps of shadow_maps.glsl's filter. */
  static int taps(View.Quality quality) {
    return switch (quality) {
      case DRAFT -> 6;
      case STANDARD -> 20;
      case BEST -> 32;
    };
  }

  /** Returns what binds the maps for shadow_maps.glsl. */
  static Consumer<Pass> record(CommandList commandList, List<ShadowMap> maps) {
    FramePlan plan = commandList.plan();
    int columns = (int) Math.ceil(Math.sqrt(maps.size()));
    int rows = (maps.size() + columns - 1) / columns;
    int side =
        Math.min(
            side(plan.view()), Math.min(4096, plan.policy().features().maxTargetSize()) / columns);
    RenderTarget atlas =
        commandList.target(
            new RenderTarget.Spec(null, TextureFormat.DEPTH32F, columns * side, rows * side, 1));
    commandList.clear(atlas, 0, 0, 0, 0);
    var block =
        new FloatWriter(4 + MAP_FLOATS * PunctualLights.MAX_SHADOWS).add(maps.size(), side, 0, 0);
    for (int i = 0; i < maps.size(); i++) {
      Frustum frustum = maps.get(i).frustum();
      var cell = new Region(i % columns * side, i / columns * side, side, side);
      RenderView fromLight = RenderView.through(frustum, plan.space(), cell);
      new ScenePass(commandList, atlas, fromLight, null)
          .draw(plan.lighting().casters(), pass -> pass.depth(Pass.Depth.WRITE));
      double texel =
          2 * frustum.halfWidth() / side / (frustum.orthographic() ? plan.space().scale() : 1);
      block
          .add(new Matrix4d().scaling(side, side, 1).mul(fromLight.textureFromRenderSpace()))
          .add(cell.x(), cell.y(), texel, maps.get(i).penumbra() * side);
    }
    UniformArena.Range range = commandList.arena().put(block.toArray());
    return pass -> {
      range.bind(pass, 4);
      pass.texture(2, atlas.depth(), Sampler.Spec.clamped(Sampler.Filter.NEAREST));
    };
  }

  /** About one texel for each pixel. More would only spread the filter's taps apart. */
  private static int side(View view) {
    int pixels = Math.max(view.width(), view.height());
    return view.quality() == View.Quality.DRAFT
        ? 384
        : pixels <= 320 ? 512 : pixels <= 1600 ? 1024 : 2048;
  }
}
