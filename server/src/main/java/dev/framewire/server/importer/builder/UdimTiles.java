package dev.framewire.server.importer.builder;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * Splits each primitive that has UDIM textures into one for each tile, with a material of its own.
 */
final class UdimTiles {
  private static final int MAX_ROWS = 100;

  private record TileMaterial(int material, int tile) {}

  private final SceneBuilder scene;
  private final Budget budget;
  private final Map<Integer, UdimSet> sets;
  private final Set<String> namedFiles;
  private final Map<TileMaterial, Integer> materials = new HashMap<>();

  private UdimTiles(SceneBuilder scene, Budget budget) {
    this.scene = scene;
    this.budget = budget;
    sets = scene.images.udimSets();
    namedFiles = scene.images.fileNames();
  }

  static void split(SceneBuilder scene, Budget budget) {
    if (scene.images.udimSets().isEmpty()) {
      return;
    }
    var tiles = new UdimTiles(scene, budget);
    scene.meshes.forEach(mesh -> mesh.primitives().forEach(tiles::findFiles));
    tiles.sets.values().forEach(set -> set.files().askClient());
    scene.meshes.replaceAll(
        mesh -> mesh.withPrimitives(mesh.primitives().stream().flatMap(tiles::split).toList()));
  }

  private List<TextureUse> tiledTextures(Primitive primitive) {
    if (primitive.material() < 0 || primitive.mode() != Primitive.Mode.TRIANGLES) {
      return List.of();
    }
    return scene.materials.get(primitive.material()).textures().values().stream()
        .filter(
            use -> sets.containsKey(use.image()) && use.texCoord() < primitive.texCoords().size())
        .toList();
  }

  private void findFiles(Primitive primitive) {
    for (TextureUse use : tiledTextures(primitive)) {
      budget.cancellation().check();
      var used = new BitSet();
      for (int triangle = 0; triangle < primitive.elementCount(); triangle++) {
        used.set(tile(primitive, use, triangle));
      }
      used.stream().forEach(requireNonNull(sets.get(use.image()))::find);
    }
  }

  private Stream<Primitive> split(Primitive primitive) {
    List<TextureUse> uses = tiledTextures(primitive);
    if (uses.isEmpty()) {
      return Stream.of(primitive);
    }
    IntUnaryOperator materialOf =
        triangle ->
            materials.computeIfAbsent(
                new TileMaterial(primitive.material(), tile(primitive, uses.get(0), triangle)),
                this::material);
    return Primitives.split(primitive, materialOf, budget).entrySet().stream()
        .map(part -> Primitives.withMaterial(part.getValue(), part.getKey()));
  }

  /**
   * The tile under a triangle's centre. Textures repeat, so its coordinates can stay as they are.
   */
  private static int tile(Primitive primitive, TextureUse use, int triangle) {
    float[] uvs = primitive.texCoords().get(use.texCoord());
    double u = 0;
    double v = 0;
    for (int corner = triangle * 3; corner < triangle * 3 + 3; corner++) {
      int vertex = Indices.vertex(primitive, corner);
      u += uvs[vertex * 2] / 3.0;
      v += (1 - uvs[vertex * 2 + 1]) / 3.0;
    }
    boolean inside = u >= 0 && u < UdimSet.COLUMNS && v >= 0 && v < MAX_ROWS;
    return UdimSet.FIRST_TILE + (inside ? (int) u + UdimSet.COLUMNS * (int) v : 0);
  }

  private int material(TileMaterial key) {
    Material source = scene.materials.get(key.material);
    var textures = new EnumMap<Slot, TextureUse>(Slot.class);
    source
        .textures()
        .forEach(
            (slot, use) -> {
              int image = image(use.image(), key.tile);
              if (image == use.image() && !isExplicit(image)) {
                textures.put(slot, use);
              } else if (image >= 0) {
                textures.put(
                    slot,
                    new TextureUse(
                        image, use.texCoord(), TextureUse.Sampling.DEFAULT, use.transform()));
              }
            });
    return textures.equals(source.textures())
        ? key.material
        : scene.addCopyOfMaterial(key.material, source.withTextures(textures));
  }

  private boolean isExplicit(int image) {
    UdimSet set = sets.get(image);
    return set != null && set.isExplicit();
  }

  private int image(int standIn, int tile) {
    UdimSet set = sets.get(standIn);
    if (set == null) {
      return standIn;
    }
    String found = set.find(tile);
    // A numbered file that another material names is that material's, and no tile of this one.
    if (!set.isExplicit() && (found == null || namedFiles.contains(found))) {
      return standIn;
    }
    if (found == null) {
      scene.warnings.missing("texture", set.tileName(tile));
      return -1;
    }
    return scene.images.addFound(set.files(), found);
  }
}
