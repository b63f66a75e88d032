package dev.framewire.server.render.material;

import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.scene.MeshMaterial;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import dev.framewire.server.scene.TextureUse.Sampling;
import dev.framewire.server.scene.TextureUse.UvTransform;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The textures that a permutation reads, each once, and the sets of coordinates that it reads them
 * with.
 */
public final class MaterialTextures {
  /** Lighting takes the first four of the sixteen units that every device has. */
  public static final int FIRST_UNIT = 4;

  private static final int MAX_MAPS = 16 - FIRST_UNIT;

  /** Vertices and instances take the first eight of the sixteen attributes. */
  public static final int FIRST_ATTRIBUTE = 8;

  public static final int MAX_UV_SETS = 16 - FIRST_ATTRIBUTE;

  private static final TextureUse PLAIN =
      new TextureUse(-1, 0, Sampling.DEFAULT, UvTransform.IDENTITY);

  /** One of a primitive's sets of coordinates, transformed. */
  public record UvSet(int set, UvTransform transform) {}

  /** Either an image of the model or a texture that a render stream gave. */
  public record Entry(
      MaterialPermutation.@Nullable ImageUse image,
      @Nullable Texture given,
      Sampling sampling,
      UvSet uvs) {
    /** False only for hard texels with no mip levels. A smooth texture always gets them. */
    public boolean isFiltered() {
      return sampling.minLinear() || sampling.mipmaps();
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private final List<UvSet> uvSets = new ArrayList<>();
  private final Map<Slot, Integer> indices = new EnumMap<>(Slot.class);
  private final List<Slot> leftOut = new ArrayList<>();
  private boolean opacityInAlpha = true;

  MaterialTextures(
      MeshMaterial source,
      Material material,
      Map<Slot, Texture> given,
      int setsOfShape,
      Predicate<Slot> read) {
    for (Slot slot : Slot.values()) {
      TextureUse use = material.textures().getOrDefault(slot, PLAIN);
      Texture texture = given.get(slot);
      if (setsOfShape == 0 || (use.image() < 0 && texture == null) || !read.test(slot)) {
        continue;
      }
      var uvs = new UvSet(use.texCoord() < setsOfShape ? use.texCoord() : 0, use.transform());
      MaterialPermutation.ImageUse image =
          texture == null ? imageUse(source.imagesOf(slot), material, slot, use.image()) : null;
      add(slot, new Entry(image, texture, use.sampling(), uvs));
      if (slot == Slot.OPACITY && image != null) {
        opacityInAlpha = image.model().scene().images().get(image.image()).hasAlpha();
      }
    }
  }

  public List<Entry> entries() {
    return entries;
  }

  public List<UvSet> uvSets() {
    return uvSets;
  }

  /** The slots for which there was no unit or no attribute. */
  List<Slot> leftOut() {
    return leftOut;
  }

  public boolean opacityInAlpha() {
    return opacityInAlpha;
  }

  /** True if a texture may make the surface less than opaque. */
  boolean hasAlpha() {
    Entry base = indexOf(Slot.BASE_COLOR) < 0 ? null : entries.get(indexOf(Slot.BASE_COLOR));
    return indexOf(Slot.OPACITY) >= 0
        || (base != null && (base.image() == null || base.image().coverage()));
  }

  /** The entry that a slot reads, or -1. */
  int indexOf(Slot slot) {
    return indices.getOrDefault(slot, -1);
  }

  /** For surface.glsl. */
  List<String> definitions() {
    List<String> names = new ArrayList<>();
    names.add("MAPS " + entries.size());
    names.add("UV_SETS " + uvSets.size());
    var sets = new StringJoiner(", ", "MAP_UV_SETS ", "");
    entries.forEach(entry -> sets.add(Integer.toString(uvSets.indexOf(entry.uvs()))));
    names.add(sets.toString());
    indices.forEach((slot, index) -> names.add(slot + "_MAP " + index));
    return names;
  }

  private void add(Slot slot, Entry entry) {
    if (!entries.contains(entry)) {
      boolean newSet = !uvSets.contains(entry.uvs());
      if (entries.size() == MAX_MAPS || (newSet && uvSets.size() == MAX_UV_SETS)) {
        leftOut.add(slot);
        return;
      }
      if (newSet) {
        uvSets.add(entry.uvs());
      }
      entries.add(entry);
    }
    indices.put(slot, entries.indexOf(entry));
  }

  private static MaterialPermutation.ImageUse imageUse(
      Model model, Material material, Slot slot, int image) {
    boolean coverage =
        slot == Slot.BASE_COLOR
            && material.alphaMode() != Material.AlphaMode.OPAQUE
            && model.scene().images().get(image).hasAlpha();
    int neutral =
        switch (slot) {
          case NORMAL, CLEARCOAT_NORMAL -> 0xFFFF8080;
          case EMISSIVE -> 0xFF000000;
          default -> 0xFFFFFFFF;
        };
    return new MaterialPermutation.ImageUse(model, image, slot.isSrgb(), coverage, neutral);
  }
}
