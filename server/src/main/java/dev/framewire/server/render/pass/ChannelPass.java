package dev.framewire.server.render.pass;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.scene.MeshInstance;
import dev.framewire.server.scene.View;
import java.lang.ref.WeakReference;
import java.util.List;
import org.joml.Vector2d;
import org.jspecify.annotations.Nullable;

/**
 * Records a region of a channel other than colour. Its values are those at pixel centres, as an
 * average of them means nothing. The depth, id and object channels of one view share one pass over
 * the geometry, if they follow each other.
 */
final class ChannelPass {
  /** All that a window's labels depend on. An idle target must not keep a model alive. */
  private record Contents(
      View view, Frustum frustum, Region window, WeakReference<List<MeshInstance>> instances) {
    @Override
    public boolean equals(@Nullable Object object) {
      List<MeshInstance> own = instances.get();
      return object instanceof Contents other
          && own != null
          && window.equals(other.window)
          && frustum.equals(other.frustum)
          && view.equals(other.view)
          && own.equals(other.instances.get());
    }

    @Override
    public int hashCode() {
      return window.hashCode();
    }
  }

  private ChannelPass() {}

  static List<Shader> shaders(FramePlan plan) {
    return plan.view().channel() == Channel.NORMAL ? List.of() : List.of(extraction(plan));
  }

  static void record(CommandList commandList, Region region) {
    FramePlan plan = commandList.plan();
    Region window = RenderView.windowAround(plan, region);
    RenderTarget picture;
    if (plan.view().channel() == Channel.NORMAL) {
      picture = commandList.target(RenderTarget.Spec.withDepth(TextureFormat.RGBA8, window));
      commandList.clear(picture, 0, 0, 0, 0);
      draw(commandList, picture, window);
    } else {
      RenderTarget labels = labels(commandList, window);
      picture = commandList.target(RenderTarget.Spec.color(TextureFormat.RGBA8, window));
      commandList.fill(picture, picture.whole(), extraction(plan), pass -> labels.bind(pass, 0));
    }
    commandList.show(picture, region.x() - window.x(), region.y() - window.y(), () -> {});
  }

  private static RenderTarget labels(CommandList commandList, Region window) {
    FramePlan plan = commandList.plan();
    // A stream's buffers and textures may change between any two frames.
    Object contents =
        plan.hasStreamObjects()
            ? new Object()
            : new Contents(
                plan.view().withChannel(Channel.DEPTH),
                plan.frustum(),
                window,
                new WeakReference<>(plan.pose().instances()));
    return commandList.cachedTarget(
        contents,
        RenderTarget.Spec.withDepth(TextureFormat.RGBA32UI, window),
        target -> {
          commandList.clearIntegers(target);
          draw(commandList, target, window);
        });
  }

  private static void draw(CommandList commandList, RenderTarget target, Region window) {
    FramePlan plan = commandList.plan();
    new ScenePass(commandList, target, RenderView.of(plan, window, 1, new Vector2d()), null)
        .draw(plan.drawLists().opaque(), pass -> pass.depth(Pass.Depth.WRITE));
  }

  private static Shader extraction(FramePlan plan) {
    Channel channel = plan.view().channel();
    String word = channel == Channel.DEPTH ? "x" : channel == Channel.ID ? "y" : "z";
    return Shader.screen("channel.frag", List.of("WORD " + word));
  }
}
