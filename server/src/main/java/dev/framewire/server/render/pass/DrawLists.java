package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.camera.VisibleInstance;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialPermutations;
import dev.framewire.server.render.material.PassType;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Slot;
import java.util.List;
import java.util.stream.Stream;

/**
 * The draw lists of a frame. One that the view has no use for is empty.
 *
 * @param deferred the opaque surfaces that are shaded after they are all drawn
 * @param opaque the other opaque ones; in a channel other than colour, every surface
 * @param transmissive opaque surfaces that show the backdrop through them
 * @param behindTransmissive the blended surfaces that belong in the backdrop
 * @param guide the surfaces that receive the environment's shadows
 * @param casters those that cast them, in view or not
 * @param heights those that cast a contact shadow, in view or not
 */
record DrawLists(
    DrawList deferred,
    DrawList opaque,
    DrawList transmissive,
    DrawList blended,
    DrawList behindTransmissive,
    DrawList guide,
    DrawList casters,
    DrawList heights) {

  /** Sorts the visibles, which include those out of view, into lists. */
  static DrawLists of(
      List<VisibleInstance> all,
      MaterialPermutations permutations,
      PassType passType,
      boolean shadowed,
      boolean ground,
      RenderSpace space,
      DevicePolicy policy) {
    List<DrawList.Item> seen =
        items(all.stream().filter(visible -> visible.bounds().isInView()), permutations, passType)
            .toList();
    boolean backdrop = seen.stream().anyMatch(item -> item.permutation().readsBackdrop());
    Stream<VisibleInstance> receivers =
        ranked(seen, MaterialPermutation.RenderQueue.OPAQUE)
            .filter(item -> shadowed)
            .map(DrawList.Item::visible);
    Stream<VisibleInstance> casters =
        all.stream()
            .filter(visible -> shadowed && !isClear(permutations.material(visible.instance())));
    return new DrawLists(
        DrawList.opaque(
            seen.stream().filter(item -> item.permutation().isDeferred()), space, policy),
        DrawList.opaque(
            ranked(seen, MaterialPermutation.RenderQueue.OPAQUE)
                .filter(item -> !item.permutation().isDeferred()),
            space,
            policy),
        DrawList.opaque(ranked(seen, MaterialPermutation.RenderQueue.TRANSMISSIVE), space, policy),
        DrawList.farToNear(ranked(seen, MaterialPermutation.RenderQueue.BLENDED), space, policy),
        DrawList.farToNear(
            ranked(seen, MaterialPermutation.RenderQueue.BLENDED)
                .filter(item -> backdrop && !item.permutation().readsBackdrop()),
            space,
            policy),
        DrawList.opaque(items(receivers, permutations, PassType.GUIDE), space, policy),
        DrawList.opaque(items(casters, permutations, PassType.SHADOW), space, policy),
        DrawList.opaque(
            items(all.stream().filter(visible -> ground), permutations, PassType.HEIGHTS),
            space,
            policy));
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

  /** Glass lets the light through, unless a texture may make parts of it solid. */
  private static boolean isClear(Material material) {
    return material.scalar(Factor.TRANSMISSION) > 0.5
        && (material.scalar(Factor.METALLIC) < 0.5
            || material.textures().containsKey(Slot.METALLIC_ROUGHNESS));
  }

  private static Stream<DrawList.Item> items(
      Stream<VisibleInstance> visibles, MaterialPermutations permutations, PassType passType) {
    return visibles.map(visible -> new DrawList.Item(visible, permutations.of(visible, passType)));
  }

  private static Stream<DrawList.Item> ranked(
      List<DrawList.Item> items, MaterialPermutation.RenderQueue rank) {
    return items.stream().filter(item -> item.permutation().queue() == rank);
  }
}
