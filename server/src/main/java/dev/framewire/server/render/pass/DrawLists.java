package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.camera.VisibleInstance;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialPermutations;
import dev.framewire.server.render.material.PassType;
import java.util.List;
import java.util.stream.Stream;

/**
 * The draw lists of a frame. One that the view has no use for is empty.
 *
 * @param deferred the opaque surfaces that are shaded after they are all drawn
 * @param opaque the other opaque ones; in a channel other than colour, every surface
 * @param transmissive opaque surfaces that show the backdrop through them
 * @param behindTransmissive the blended surfaces that belong in the backdrop
 */
record DrawLists(
    DrawList deferred,
    DrawList opaque,
    DrawList transmissive,
    DrawList blended,
    DrawList behindTransmissive,
    LightingPlan lighting) {

  /** Sorts the instances that are in view into lists. */
  static DrawLists of(
      List<VisibleInstance> all,
      MaterialPermutations permutations,
      PassType passType,
      LightingPlan lighting,
      RenderSpace space,
      DevicePolicy policy) {
    List<DrawList.Item> seen =
        DrawList.items(
                all.stream().filter(visible -> visible.bounds().isInView()), permutations, passType)
            .toList();
    boolean backdrop = seen.stream().anyMatch(item -> item.permutation().readsBackdrop());
    return new DrawLists(
        DrawList.opaque(
            seen.stream().filter(item -> item.permutation().isDeferred()), space, policy),
        DrawList.opaque(
            inQueue(seen, MaterialPermutation.RenderQueue.OPAQUE)
                .filter(item -> !item.permutation().isDeferred()),
            space,
            policy),
        DrawList.opaque(inQueue(seen, MaterialPermutation.RenderQueue.TRANSMISSIVE), space, policy),
        DrawList.farToNear(inQueue(seen, MaterialPermutation.RenderQueue.BLENDED), space, policy),
        DrawList.farToNear(
            inQueue(seen, MaterialPermutation.RenderQueue.BLENDED)
                .filter(item -> backdrop && !item.permutation().readsBackdrop()),
            space,
            policy),
        lighting);
  }

  DrawList guide() {
    return lighting.guide();
  }

  DrawList casters() {
    return lighting.casters();
  }

  DrawList heights() {
    return lighting.heights();
  }

  /** True if a surface that shows the backdrop may touch the window. */
  boolean needBackdrop(Region window) {
    return Stream.of(transmissive, blended)
        .flatMap(list -> list.steps().stream().flatMap(List::stream))
        .anyMatch(
            call ->
                call.group().permutation().readsBackdrop() && Regions.overlap(call.area(), window));
  }

  /** The work of drawing the picture once, in triangles. */
  long cost() {
    return deferred.cost() + opaque.cost() + transmissive.cost() + blended.cost();
  }

  private static Stream<DrawList.Item> inQueue(
      List<DrawList.Item> items, MaterialPermutation.RenderQueue queue) {
    return items.stream().filter(item -> item.permutation().queue() == queue);
  }
}
