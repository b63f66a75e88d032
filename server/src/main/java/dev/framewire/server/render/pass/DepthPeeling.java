package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialPermutation.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records surfaces in their true order at every sample, whatever the order of their triangles.
 * Everitt 2001, "Interactive Order-Independent Transparency".
 *
 * <p>Cheap passes first find the depths of the nearest few layers. Each layer is then shaded under
 * an EQUAL depth test, from far to near, so a fragment is shaded only once. What lies behind the
 * last layer, the tail, is averaged.
 */
final class DepthPeeling {
  private static final Shader TAIL = Shader.screen("tail.frag", List.of());
  private static final Shader PROBE = Shader.screen("probe.frag", List.of());
  private static final int OPAQUE_UNIT = 24;
  private static final int LAST_LAYER_UNIT = 25;

  /** The nearest transmissive surface, and those that show through it. */
  private static final int TRANSMISSIVE_LAYERS = 3;

  private final CommandList commandList;
  private final RenderTarget scene;
  private final Region viewport;
  private final List<RenderTarget> layers = new ArrayList<>();
  private @Nullable RenderTarget tail;

  /** While the tasks run: how many layers of the last peel may have something in them. */
  private int found;

  DepthPeeling(CommandList commandList, RenderTarget scene, Region viewport) {
    this.commandList = commandList;
    this.scene = scene;
    this.viewport = viewport;
  }

  /** The programs that it uses for a list, beside those that shade its permutations. */
  static List<Shader> shaders(DrawList list) {
    List<Shader> shaders = new ArrayList<>();
    for (MaterialPermutation permutation : list.areas().keySet()) {
      shaders.addAll(List.of(PROBE, permutation.shader(Stage.PEEL)));
      if (permutation.queue() == MaterialPermutation.RenderQueue.BLENDED) {
        shaders.addAll(List.of(TAIL, permutation.shader(Stage.TAIL)));
      }
      if (permutation.mayBeSolid()) {
        shaders.add(permutation.shader(Stage.SOLID));
      }
    }
    return shaders;
  }

  /** Blends a list over the target of a pass, whose depths are the scene's. */
  void blend(ScenePass pass, DrawList list, Consumer<Pass> lighting) {
    if (list.isEmpty() || Regions.isEmpty(pass.touched(list))) {
      return;
    }
    // Opaque texels go into the scene's depths, so that what they hide takes up no layer.
    pass.draw(
        list,
        permutation -> permutation.mayBeSolid() ? permutation.shader(Stage.SOLID) : null,
        state(Pass.Depth.WRITE, Pass.Blend.KEEP));
    Consumer<Pass> layer = lighting.andThen(state(Pass.Depth.EQUAL, Pass.Blend.OVER));
    pass.draw(list, layer);

    FramePlan plan = commandList.plan();
    int count = plan.policy().blendedLayers(plan.view().quality());
    peel(pass, list, count);
    ifFound(count - 1, () -> blendTail(pass, list, lighting, layers.get(count - 1)));
    for (int i = count - 1; i >= 0; i--) {
      ScenePass within = pass.into(pass.target().withDepthOf(layers.get(i)));
      ifFound(i, () -> within.draw(list, layer));
    }
  }

  /**
   * Draws the transmissive surfaces that lie behind others, from far to near.
   *
   * @param updateBackdrop records a copy of the scene into what the next layer shows
   */
  void drawHiddenTransmission(
      ScenePass pass, DrawList list, Consumer<Pass> lighting, Runnable updateBackdrop) {
    if (list.isEmpty() || Regions.isEmpty(pass.touched(list))) {
      return;
    }
    peel(pass, list, TRANSMISSIVE_LAYERS);
    for (int i = TRANSMISSIVE_LAYERS - 1; i > 0; i--) {
      ScenePass within = pass.into(pass.target().withDepthOf(layers.get(i)));
      ifFound(
          i,
          () -> {
            within.draw(list, lighting.andThen(state(Pass.Depth.EQUAL, Pass.Blend.REPLACE)));
            updateBackdrop.run();
          });
    }
  }

  private void peel(ScenePass pass, DrawList list, int count) {
    while (layers.size() < count) {
      layers.add(
          commandList.targetOfAtLeast(
              new RenderTarget.Spec(
                  null, TextureFormat.DEPTH32F, viewport.width(), viewport.height(), 1)));
    }
    commandList.add(0, () -> found = count);
    // Nothing lies before the first layer, and the last one's target is free to say so.
    clear(layers.get(count - 1), 0);
    for (int i = 0; i < count; i++) {
      int index = i;
      RenderTarget last = layers.get((i + count - 1) % count);
      ifFound(i, () -> peelLayer(pass, list, last, index));
    }
  }

  private void peelLayer(ScenePass pass, DrawList list, RenderTarget last, int index) {
    RenderTarget layer = layers.get(index);
    clear(layer, 1);
    pass.into(layer)
        .draw(
            list,
            permutation -> permutation.shader(Stage.PEEL),
            each -> {
              each.depth(Pass.Depth.WRITE);
              scene.bindDepth(each, OPAQUE_UNIT);
              last.bindDepth(each, LAST_LAYER_UNIT);
            });
    if (commandList.plan().policy().skipsEmptyLayers()) {
      Region touched = pass.touched(list);
      commandList.add(
          Regions.pixels(touched) / 64,
          () ->
              commandList.draw(
                  layer,
                  touched,
                  probe -> {
                    probe.program(commandList.resources().get(PROBE));
                    probe.depth(Pass.Depth.BEHIND);
                    if (!probe.anySamplePasses(
                        () -> probe.draw(Pass.Topology.TRIANGLES, 0, 3, 1))) {
                      found = index;
                    }
                  }));
    }
  }

  private void blendTail(
      ScenePass pass, DrawList list, Consumer<Pass> lighting, RenderTarget last) {
    if (tail == null) {
      tail = commandList.targetOfAtLeast(RenderTarget.Spec.color(TextureFormat.RGBA16F, viewport));
    }
    RenderTarget sums = tail;
    commandList.clear(sums, 0, 0, 0, 0);
    pass.into(sums.withDepthOf(last))
        .draw(
            list,
            permutation -> permutation.shader(Stage.TAIL),
            lighting
                .andThen(state(Pass.Depth.BEHIND, Pass.Blend.ADD))
                .andThen(each -> scene.bindDepth(each, OPAQUE_UNIT)));
    commandList.fill(
        pass.target().withDepthOf(last),
        pass.touched(list),
        TAIL,
        state(Pass.Depth.BEHIND, Pass.Blend.OVER).andThen(each -> sums.bind(each, 1)));
  }

  private void ifFound(int layer, Runnable record) {
    commandList.onlyIf(() -> found > layer, record);
  }

  private void clear(RenderTarget layer, float depth) {
    commandList.add(
        Regions.pixels(layer.whole()) / 64,
        () -> commandList.draw(layer, layer.whole(), pass -> pass.clearDepth(depth)));
  }

  private static Consumer<Pass> state(Pass.Depth depth, Pass.Blend blend) {
    return pass -> {
      pass.depth(depth);
      pass.blend(blend);
    };
  }
}
