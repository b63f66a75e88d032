package dev.framewire.server.render.pass;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.camera.ScreenBounds;
import dev.framewire.server.render.camera.VisibleInstance;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.material.MaterialPermutation.RenderQueue;
import dev.framewire.server.render.material.MaterialPermutations;
import dev.framewire.server.render.material.PassType;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.View;
import java.util.List;
import java.util.stream.Stream;

/**
 * The draw lists of a frame, but for those of its lighting. One that the view has no use for is
 * empty.
 *
 * @param deferred the opaque surfaces that are shaded after they are all drawn
 * @param opaque the other opaque ones; in a channel other than colour, every surface
 * @param transmissive opaque surfaces that show the backdrop through them
 * @param behindTransmissive the blended surfaces that belong in the backdrop
 * @param outlined the surfaces whose creases and outlines are drawn
 * @param peeled true if blended surfaces are ordered by depth peeling, and not just by instance
 */
record DrawLists(
    DrawList deferred,
    DrawList opaque,
    DrawList transmissive,
    DrawList blended,
    DrawList behindTransmissive,
    DrawList outlined,
    boolean peeled) {

  /** Sorts the instances that are in view into lists. */
  static DrawLists of(
      List<VisibleInstance> seen,
      MaterialPermutations permutations,
      View view,
      RenderSpace space,
      DevicePolicy policy) {
    List<DrawList.Item> items =
        DrawList.items(seen.stream(), permutations, PassType.of(view.channel())).toList();
    ScreenBounds clear =
        items.stream()
            .filter(item -> item.permutation().readsBackdrop())
            .map(item -> item.visible().bounds())
            .reduce(ScreenBounds.NONE, ScreenBounds::union);
    // Refraction and blur reach some way beyond a transmissive surface's own pixels.
    Region shown =
        Regions.grow(clear.area(), Math.max(clear.area().width(), clear.area().height()) / 4);
    boolean peeled =
        view.quality() != View.Quality.DRAFT
            && policy.hasFloatTargets()
            && inQueue(items, RenderQueue.BLENDED).findAny().isPresent();
    Stream<VisibleInstance> outlined =
        seen.stream()
            .filter(
                visible ->
                    view.edges()
                        && view.channel() == Channel.COLOR
                        && visible.instance().shape().traits().mode() == Primitive.Mode.TRIANGLES);
    return new DrawLists(
        DrawList.opaque(
            items.stream().filter(item -> item.permutation().isDeferred()), space, policy),
        DrawList.opaque(
            inQueue(items, RenderQueue.OPAQUE).filter(item -> !item.permutation().isDeferred()),
            space,
            policy),
        DrawList.opaque(inQueue(items, RenderQueue.TRANSMISSIVE), space, policy),
        DrawList.farToNear(inQueue(items, RenderQueue.BLENDED), space, policy, !peeled),
        DrawList.farToNear(
            inQueue(items, RenderQueue.BLENDED)
                .filter(
                    item ->
                        !item.permutation().readsBackdrop()
                            && item.visible().bounds().farthest() > clear.nearest()
                            && Regions.overlap(item.visible().bounds().area(), shown)),
            space,
            policy,
            !peeled),
        DrawList.opaque(DrawList.items(outlined, permutations, PassType.EDGES), space, policy),
        peeled);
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

  private static Stream<DrawList.Item> inQueue(List<DrawList.Item> items, RenderQueue queue) {
    return items.stream().filter(item -> item.permutation().queue() == queue);
  }
}
