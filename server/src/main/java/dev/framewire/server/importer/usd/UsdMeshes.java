package dev.framewire.server.importer.usd;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.usd.geometry.Deformation;
import dev.framewire.server.importer.usd.geometry.Geometries;
import dev.framewire.server.importer.usd.geometry.Geometries.Inputs;
import dev.framewire.server.importer.usd.geometry.Geometries.Part;
import dev.framewire.server.importer.usd.stage.Layers;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Primitive;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins each prim's geometry to its materials. Equal meshes and materials are added once. */
final class UsdMeshes {
  private static final float DISPLAY_ROUGHNESS = 0.5f;

  private final SceneBuilder scene;
  private final Geometries geometries;
  private final Textures textures;
  private final Map<Prim, Optional<PreviewSurface>> surfaces = new HashMap<>();
  private final Map<Object, Integer> materials = new HashMap<>();
  private final IdentityHashMap<List<Primitive>, Map<List<Integer>, Integer>> meshes =
      new IdentityHashMap<>();

  UsdMeshes(SceneBuilder scene, Layers layers, Budget budget) {
    this.scene = scene;
    geometries = new Geometries(budget, scene.warnings);
    textures = new Textures(scene, layers, budget);
  }

  /** The mesh's index, or -1 if the prim has nothing to draw. */
  int add(Prim prim, Deformation deformation) {
    var parts = new ArrayList<Part>();
    var shades = new ArrayList<@Nullable PreviewSurface>();
    for (Prim owner :
        Stream.concat(Stream.of(prim), prim.children().stream().filter(UsdMeshes::isMaterialSubset))
            .toList()) {
      Prim bound = MaterialBinding.of(owner);
      PreviewSurface surface =
          bound == null
              ? null
              : surfaces
                  .computeIfAbsent(bound, key -> PreviewSurface.read(key, textures, scene.warnings))
                  .orElse(null);
      shades.add(surface);
      parts.add(new Part(owner == prim ? null : owner, inputs(prim, surface)));
    }
    List<Primitive> primitives = geometries.read(prim, parts, deformation);
    boolean doubleSided = prim.get("doubleSided").number(prim.type().equals("Plane") ? 1 : 0) != 0;
    var used = new ArrayList<Integer>();
    for (int i = 0; i < primitives.size(); i++) {
      PreviewSurface surface = shades.get(i);
      Primitive primitive = primitives.get(i);
      used.add(
          primitive.elementCount() == 0
              ? -1
              : surface == null
                  ? display(prim, primitive, doubleSided)
                  : index(surface.material(doubleSided)));
    }
    if (used.stream().allMatch(material -> material < 0)) {
      return -1;
    }
    return meshes
        .computeIfAbsent(primitives, key -> new HashMap<>())
        .computeIfAbsent(
            used, key -> addMesh(prim.name(), primitives, used, deformation.targets()));
  }

  private static boolean isMaterialSubset(Prim child) {
    return child.type().equals("GeomSubset")
        && child.get("elementType").text("face").equals("face")
        && (child.get("familyName").text("").equals("materialBind")
            || !child.get("material:binding").targets().isEmpty());
  }

  private int addMesh(String name, List<Primitive> primitives, List<Integer> used, int targets) {
    var drawn = new ArrayList<Primitive>();
    for (int i = 0; i < used.size(); i++) {
      Primitive p = primitives.get(i);
      if (used.get(i) >= 0) {
        drawn.add(
            new Primitive(
                p.mode(),
                p.positions(),
                p.normals(),
                null,
                p.texCoords(),
                p.colors(),
                p.influences(),
                p.targets(),
                p.indices(),
                used.get(i),
                Map.of()));
      }
    }
    scene.meshes.add(new Mesh(name, drawn, new float[targets]));
    return scene.meshes.size() - 1;
  }

  /** A mesh keeps its texture coordinates even with no texture, since a scene may give it one. */
  private static Inputs inputs(Prim prim, @Nullable PreviewSurface surface) {
    List<String> wanted = surface == null ? List.of() : surface.texCoords;
    String usual = usualTexCoords(prim);
    List<String> sets =
        wanted.isEmpty() && !usual.isEmpty()
            ? List.of(usual)
            : wanted.stream().map(name -> prim.inherited(name).hasValue() ? name : usual).toList();
    return surface == null
        ? new Inputs(
            sets,
            varying(prim, Geometries.DISPLAY_COLOR, 3),
            varying(prim, Geometries.DISPLAY_OPACITY, 1))
        : new Inputs(sets, surface.colorPrimvar, surface.opacityPrimvar);
  }

  private static String usualTexCoords(Prim prim) {
    if (prim.inherited("primvars:st").hasValue()) {
      return "primvars:st";
    }
    return prim.propertyNames().stream()
        .filter(
            name ->
                name.startsWith("primvars:")
                    && prim.get(name).metadata("typeName") instanceof String type
                    && type.matches("texCoord2.*|float2\\[]"))
        .findFirst()
        .orElse("");
  }

  /** The name if the primvar has several values. A single one goes into the material. */
  private static String varying(Prim prim, String name, int width) {
    return prim.inherited(name).floats().length > width ? name : "";
  }

  /** The material of geometry that has none: its display colour. */
  private int display(Prim prim, Primitive primitive, boolean doubleSided) {
    Property color = prim.inherited(Geometries.DISPLAY_COLOR);
    float[] opacity = prim.inherited(Geometries.DISPLAY_OPACITY).floats();
    boolean blended = IntStream.range(0, opacity.length).anyMatch(i -> opacity[i] < 1);
    if (!blended && (color.floats().length == 0 || primitive.colors() != null)) {
      return scene.defaultMaterial(primitive.mode(), color.floats().length > 0);
    }
    double[] rgb = color.hasValue() ? color.vector(1, 1, 1) : new double[] {0.5, 0.5, 0.5};
    float[] rgba =
        PreviewSurface.unit(rgb[0], rgb[1], rgb[2], opacity.length == 1 ? opacity[0] : 1);
    return index(
        new Material(
            "",
            blended ? Material.AlphaMode.BLEND : Material.AlphaMode.OPAQUE,
            doubleSided,
            primitive.normals() == null && primitive.mode() != Primitive.Mode.TRIANGLES,
            false,
            Map.of(
                Factor.BASE_COLOR,
                rgba,
                Factor.METALLIC,
                new float[] {0},
                Factor.ROUGHNESS,
                new float[] {DISPLAY_ROUGHNESS}),
            Map.of()));
  }

  private int index(Material material) {
    var factors = new HashMap<Factor, FloatBuffer>();
    material.factors().forEach((factor, value) -> factors.put(factor, FloatBuffer.wrap(value)));
    Object key =
        List.of(
            material.name(),
            material.alphaMode(),
            material.doubleSided(),
            material.unlit(),
            factors,
            material.textures());
    return materials.computeIfAbsent(key, unused -> scene.addMaterial(material));
  }
}
