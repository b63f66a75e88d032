package dev.framewire.server.importer.threemf;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.io.Xml;
import dev.framewire.server.importer.mesh.Corners;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.threemf.ThreeMfProperties.Property;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers the mesh of one 3MF object, with a primitive for each material. */
final class ThreeMfMesh {
  /** Stands for the material that the object gets from where it is used. */
  static final int INHERITED = -1;

  private static final int VERTEX_COLORS = -2;

  private static final Xml.PlainTag VERTEX = new Xml.PlainTag("vertex", "x", "y", "z");
  private static final Xml.PlainTag TRIANGLE = new Xml.PlainTag("triangle", "v1", "v2", "v3");

  private final double[] numbers = new double[3];
  private final Xml xml;
  private final ThreeMfProperties properties;
  private final SlicerProject project;
  private final SlicerProject.Settings settings;
  private final SceneBuilder scene;
  private final Budget budget;
  private final FloatList positions;
  private final Map<Integer, Corners> parts = new LinkedHashMap<>();
  private final int[] corners = new int[3];
  private int defaultGroup;
  private int defaultIndex;
  private @Nullable BeamLattice lattice;
  private @Nullable Corners lastPart;
  private int lastMaterial;
  private int vertices;
  private int trianglesRead;
  private long trianglesAdded;

  /** Starts at the {@code object} tag. */
  ThreeMfMesh(
      Xml xml,
      ThreeMfProperties properties,
      SlicerProject project,
      SlicerProject.Settings settings,
      SceneBuilder scene,
      Budget budget) {
    this.xml = xml;
    this.properties = properties;
    this.project = project;
    this.settings = settings;
    this.scene = scene;
    this.budget = budget;
    positions = new FloatList(budget);
    defaultGroup = xml.index("pid", -1);
    defaultIndex = xml.index("pindex", 0);
  }

  /** Takes the current tag if it belongs to a mesh. */
  void read() {
    switch (xml.name()) {
      case "vertex" -> {
        positions.add((float) xml.number("x"), (float) xml.number("y"), (float) xml.number("z"));
        vertices++;
        for (; xml.nextPlain(VERTEX, numbers); vertices++) {
          positions.add((float) numbers[0], (float) numbers[1], (float) numbers[2]);
        }
      }
      case "triangle" -> {
        corners[0] = vertex("v1");
        corners[1] = vertex("v2");
        corners[2] = vertex("v3");
        triangle(xml.attributeCount() == 3);
        while (nextPlainTriangle()) {
          triangle(true);
        }
      }
      case "beamlattice" -> startLattice();
      case "beam" -> {
        if (lattice != null) {
          lattice.addBeam(xml, vertex("v1"), vertex("v2"), property("p1"));
        }
      }
      case "ball" -> {
        if (lattice != null) {
          lattice.addBall(xml, vertex("vindex"), property("p"));
        }
      }
      default -> {}
    }
  }

  private void startLattice() {
    lattice = new BeamLattice(xml, positions, budget);
    defaultGroup = xml.index("pid", defaultGroup);
    defaultIndex = xml.index("pindex", defaultIndex);
    if (!Set.of("", "none").contains(xml.text("clippingmode"))) {
      scene.warnings.add(
          Warnings.Code.INVALID_GEOMETRY,
          "a beam lattice is drawn whole, and not clipped to its clipping mesh");
    }
  }

  private int vertex(String attribute) {
    int vertex = xml.index(attribute, -1);
    if (vertex < 0 || vertex >= vertices) {
      throw xml.wrong(attribute, "an index below " + vertices);
    }
    return vertex;
  }

  private @Nullable Property property(String attribute) {
    int index = xml.index(attribute, -1);
    return index < 0
        ? properties.property(defaultGroup, defaultIndex)
        : properties.property(xml.index("pid", defaultGroup), index);
  }

  private boolean nextPlainTriangle() {
    if (!xml.nextPlain(TRIANGLE, numbers)) {
      return false;
    }
    for (int c = 0; c < 3; c++) {
      corners[c] = (int) numbers[c];
      if (corners[c] != numbers[c] || corners[c] < 0 || corners[c] >= vertices) {
        xml.undoPlain();
        return false;
      }
    }
    return true;
  }

  /** A bare triangle has nothing but its corners, and need not be the current tag. */
  private void triangle(boolean bare) {
    SlicerProject.Settings volume = settings.volumeOf(trianglesRead++);
    if (volume != null && volume.helper) {
      return;
    }

    Property first =
        !bare
            ? property("p1")
            : defaultGroup < 0 ? null : properties.property(defaultGroup, defaultIndex);
    int material =
        first == null && volume != null && volume.filament > 0
            ? project.material(volume.filament)
            : materialOf(first);
    String paint = bare ? "" : xml.text("paint_color") + xml.text("mmu_segmentation");
    if (!paint.isEmpty()) {
      TrianglePaint.split(
          paint,
          corners,
          positions,
          (a, b, c, filament) ->
              add(
                  filament == 0 ? material : project.material(filament),
                  a,
                  b,
                  c,
                  filament == 0 ? first : null));
    } else if (bare || first == null || xml.index("p1", -1) < 0) {
      add(material, corners[0], corners[1], corners[2], first);
    } else {
      Corners part = part(material);
      add(part, corners[0], first);
      add(part, corners[1], sibling(first, "p2"));
      add(part, corners[2], sibling(first, "p3"));
    }
  }

  /** Another corner's property. Only colours and texture coordinates can vary over a triangle. */
  private Property sibling(Property first, String attribute) {
    Property own = xml.index(attribute, -1) < 0 ? null : property(attribute);
    return own != null && own.material() == first.material() ? own : first;
  }

  private static int materialOf(@Nullable Property property) {
    return property == null
        ? INHERITED
        : property.material() < 0 ? VERTEX_COLORS : property.material();
  }

  private void add(int material, int a, int b, int c, @Nullable Property property) {
    Corners part = part(material);
    add(part, a, property);
    add(part, b, property);
    add(part, c, property);
  }

  private static void add(Corners part, int vertex, @Nullable Property property) {
    part.add(
        vertex,
        property == null ? -1 : property.texCoord(),
        property == null ? -1 : property.color());
  }

  /** The corners of the material's primitive, for one more triangle. */
  private Corners part(int material) {
    budget.check(Limit.TRIANGLES, ++trianglesAdded, "triangles");
    if (lastPart == null || material != lastMaterial) {
      lastPart = parts.computeIfAbsent(material, key -> new Corners(budget));
      lastMaterial = material;
    }
    return lastPart;
  }

  List<Primitive> finish() {
    if (lattice != null) {
      lattice.triangulate((a, b, c, property) -> add(materialOf(property), a, b, c, property));
    }
    var primitives = new ArrayList<Primitive>();
    parts.forEach((material, part) -> primitives.add(primitive(material, part.finish())));
    return primitives;
  }

  private Primitive primitive(int material, Corners.Vertices distinct) {
    Primitive.Mode mode = Primitive.Mode.TRIANGLES;
    return CreaseNormals.addTo(
        Primitives.plain(
            mode,
            Primitives.gather(positions.backing(), 3, distinct.positions(), budget),
            null,
            gather(properties.texCoords, 2, distinct.texCoords()),
            gather(properties.colors, 4, distinct.details()),
            distinct.indices(),
            material == VERTEX_COLORS ? scene.defaultMaterial(mode, true) : material),
        budget);
  }

  private float @Nullable [] gather(FloatList values, int width, int[] picks) {
    return picks[0] < 0 ? null : Primitives.gather(values.backing(), width, picks, budget);
  }
}
