package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.scene.View;
import java.util.List;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * Records the search for creases and outlines. It works on the picture and not on meshes, so it
 * also finds where parts cross and where a section cuts them.
 */
final class EdgePass {
  static final Shader SHADER = Shader.screen("edges.frag", List.of());

  /** In pixels. */
  private static final double LINE_WIDTH = 1.2;

  /** Offsets of the sample grid in pixels, which give a level line evenly spaced samples. */
  private static final double[][] JITTERS = {
    {-1 / 16.0, -3 / 16.0}, {3 / 16.0, -1 / 16.0}, {1 / 16.0, 3 / 16.0}, {-3 / 16.0, 1 / 16.0}
  };

  private EdgePass() {}

  /** Returns a target that will hold how much of each pixel of the window the lines cover. */
  static RenderTarget record(CommandList commandList, Region window) {
    FramePlan plan = commandList.plan();
    Region pixels = Region.of(window.width(), window.height());
    RenderTarget coverage =
        commandList.targetOfAtLeast(RenderTarget.Spec.color(TextureFormat.RGBA8, pixels));
    RenderTarget surfaces =
        commandList.targetOfAtLeast(
            RenderTarget.Spec.withDepth(
                TextureFormat.RGBA32UI, Region.of(2 * window.width(), 2 * window.height())));
    int passes = plan.view().quality() == View.Quality.DRAFT ? 1 : JITTERS.length;
    for (int i = 0; i < passes; i++) {
      var jitter = passes == 1 ? new Vector2d() : new Vector2d(JITTERS[i]);
      commandList.clearIntegers(surfaces);
      new ScenePass(commandList, surfaces, RenderView.of(plan, window, 2, jitter), null)
          .draw(plan.drawLists().outlined(), pass -> pass.depth(Pass.Depth.WRITE));
      UniformArena.Range block = commandList.arena().put(block(plan, window, jitter, passes));
      Pass.Blend blend = i == 0 ? Pass.Blend.REPLACE : Pass.Blend.ADD;
      commandList.fill(
          coverage,
          pixels,
          SHADER,
          pass -> {
            pass.blend(blend);
            block.bind(pass, 0);
            surfaces.bind(pass, 0);
          });
    }
    return coverage;
  }

  /** The block of edges.frag. */
  private static float[] block(FramePlan plan, Region window, Vector2d jitter, int passes) {
    Frustum frustum = plan.frustum();
    View view = plan.view();
    double unit = frustum.orthographic() ? 1 / plan.space().scale() : 1;
    double pixelX = 2 * frustum.halfWidth() * unit / view.width();
    double pixelY = 2 * frustum.halfHeight() * unit / view.height();
    return new FloatWriter(20)
        .add(pixelX * (window.x() + jitter.x + 0.25 - view.width() * (1 + frustum.shiftX()) / 2))
        .add(pixelY * (window.y() + jitter.y + 0.25 - view.height() * (1 + frustum.shiftY()) / 2))
        .add(pixelX / 2)
        .add(pixelY / 2)
        .add(frustum.right(), 0)
        .add(new Vector3d(frustum.up()).negate(), 0)
        .add(new Vector3d(frustum.back()).negate(), 0)
        .add(
            2 * window.width() - 1,
            2 * window.height() - 1,
            frustum.orthographic() ? 0 : 1,
            LINE_WIDTH / (4 * passes))
        .toArray();
  }
}
