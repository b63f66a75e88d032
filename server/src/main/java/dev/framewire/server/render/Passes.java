package dev.framewire.server.render;

import dev.framewire.server.base.Region;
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
 * @param glass opaque surfaces that show the backdrop through them
 * @param behindGlass the blended surfaces that belong in the backdrop
 * @param guide the surfaces that receive the environment's shadows
 * @param casters those that cast them, in view or not
 * @param heights those that cast a contact shadow, in view or not
 */
record Passes(
    DrawList deferred,
    DrawList opaque,
    DrawList glass,
    DrawList blended,
    DrawList behindGlass,
    DrawList guide,
    DrawList casters,
    DrawList heights) {

  /** Sorts the sightings, which include those out of view, into lists. */
  static Passes of(
      List<Sighting> all,
      Looks looks,
      Purpose purpose,
      boolean shadowed,
      boolean ground,
      Stage stage,
      DevicePolicy policy) {
    List<DrawList.Item> seen =
        items(all.stream().filter(sighting -> sighting.extent().isInView()), looks, purpose)
            .toList();
    boolean backdrop = seen.stream().anyMatch(item -> item.look().readsBackdrop());
    Stream<Sighting> receivers =
        ranked(seen, Look.Rank.OPAQUE).filter(item -> shadowed).map(DrawList.Item::sighting);
    Stream<Sighting> casters =
        all.stream()
            .filter(sighting -> shadowed && !isClear(looks.material(sighting.placement().shape())));
    return new Passes(
        DrawList.opaque(seen.stream().filter(item -> item.look().isDeferred()), stage, policy),
        DrawList.opaque(
            ranked(seen, Look.Rank.OPAQUE).filter(item -> !item.look().isDeferred()),
            stage,
            policy),
        DrawList.opaque(ranked(seen, Look.Rank.GLASS), stage, policy),
        DrawList.farToNear(ranked(seen, Look.Rank.BLENDED), stage, policy),
        DrawList.farToNear(
            ranked(seen, Look.Rank.BLENDED)
                .filter(item -> backdrop && !item.look().readsBackdrop()),
            stage,
            policy),
        DrawList.opaque(items(receivers, looks, Purpose.GUIDE), stage, policy),
        DrawList.opaque(items(casters, looks, Purpose.SHADOW), stage, policy),
        DrawList.opaque(
            items(all.stream().filter(sighting -> ground), looks, Purpose.HEIGHTS), stage, policy));
  }

  /** True if a surface that shows the backdrop may touch the window. */
  boolean needBackdrop(Region window) {
    return Stream.of(glass, blended)
        .flatMap(list -> list.steps().stream().flatMap(List::stream))
        .anyMatch(
            call -> call.group().look().readsBackdrop() && Regions.overlap(call.area(), window));
  }

  /** The work of drawing the picture once, in triangles. */
  long cost() {
    return deferred.cost() + opaque.cost() + glass.cost() + blended.cost();
  }

  /** Glass lets the light through, unless a texture may make parts of it solid. */
  private static boolean isClear(Material material) {
    return material.scalar(Factor.TRANSMISSION) > 0.5
        && (material.scalar(Factor.METALLIC) < 0.5
            || material.textures().containsKey(Slot.METALLIC_ROUGHNESS));
  }

  private static Stream<DrawList.Item> items(
      Stream<Sighting> sightings, Looks looks, Purpose purpose) {
    return sightings.map(sighting -> new DrawList.Item(sighting, looks.of(sighting, purpose)));
  }

  private static Stream<DrawList.Item> ranked(List<DrawList.Item> items, Look.Rank rank) {
    return items.stream().filter(item -> item.look().rank() == rank);
  }
}
