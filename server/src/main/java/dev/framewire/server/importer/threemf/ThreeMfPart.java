package dev.framewire.server.importer.threemf;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Xml;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.mesh.Corners;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Transform;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One model file of a 3MF package: its objects, and what it builds of them. */
final class ThreeMfPart {
  private static final List<String> UNDERSTOOD =
      List.of("/core/", "/material/", "/production/", "/slice/", "/trianglesets/");

  /** An object, by the path of its part and its id there. */
  record ObjectId(String path, int id) {}

  /** A component or a build item. */
  record Component(ObjectId object, Transform transform) {}

  /**
   * An object.
   *
   * @param mesh in the scene, or -1
   */
  record ObjectResource(String name, int mesh, List<Component> components) {}

  final Map<Integer, ObjectResource> objects = new HashMap<>();
  final List<Component> build = new ArrayList<>();

  private final String path;
  private final SceneBuilder scene;
  private final Budget budget;
  private final Xml xml;
  private final ThreeMfProperties properties;

  // The object that is being read.
  private int id = -1;
  private String name = "";
  private int defaultGroup = -1;
  private int defaultIndex;
  private FloatList positions;
  private List<Component> components = new ArrayList<>();

  /** By material, of which -1 is none and -2 is vertex colours. */
  private final Map<Integer, Corners> parts = new LinkedHashMap<>();

  private long triangles;

  ThreeMfPart(String path, SideFiles files, SceneBuilder scene, Budget budget) {
    this.path = path;
    this.scene = scene;
    this.budget = budget;
    xml = new Xml(files.open(path), path, budget);
    properties = new ThreeMfProperties(files, scene, budget);
    positions = new FloatList(budget);
    while (xml.next()) {
      switch (xml.name()) {
        case "vertex" ->
            positions.add(
                (float) xml.number("x"), (float) xml.number("y"), (float) xml.number("z"));
        case "triangle" -> triangle();
        case "model" -> checkExtensions();
        case "object" -> startObject();
        case "component" -> components.add(component());
        case "item" -> build.add(component());
        default -> properties.read(xml);
      }
    }
    finishObject();
  }

  private void checkExtensions() {
    for (String prefix : xml.text("requiredextensions").split(" ")) {
      if (!prefix.isEmpty() && UNDERSTOOD.stream().noneMatch(xml.namespace(prefix)::contains)) {
        throw new Failure(
            Reason.UNSUPPORTED_EXTENSION,
            "the model requires a 3MF extension that is not supported: "
                + Text.clean(prefix + " = " + xml.namespace(prefix)));
      }
    }
  }

  private void startObject() {
    finishObject();
    budget.check(Limit.NODES, objects.size() + 1L, "3MF objects");
    budget.reserve(1, 256);
    id = xml.index("id", -1);
    name = xml.text("name");
    defaultGroup = xml.index("pid", -1);
    defaultIndex = xml.index("pindex", 0);
  }

  private void triangle() {
    budget.check(Limit.TRIANGLES, ++triangles, "triangles");
    int group = xml.index("pid", defaultGroup);
    int first = xml.index("p1", -1);
    ThreeMfProperties.Property property =
        first < 0
            ? properties.property(defaultGroup, defaultIndex)
            : properties.property(group, first);
    int material = property == null ? -1 : property.material() < 0 ? -2 : property.material();
    Corners corners = parts.computeIfAbsent(material, key -> new Corners(budget));
    corner(corners, "v1", property);
    corner(corners, "v2", first < 0 ? property : sibling(property, group, xml.index("p2", first)));
    corner(corners, "v3", first < 0 ? property : sibling(property, group, xml.index("p3", first)));
  }

  /** Another corner's property. Only colours and texture coordinates can vary over a triangle. */
  private ThreeMfProperties.@Nullable Property sibling(
      ThreeMfProperties.@Nullable Property first, int group, int index) {
    ThreeMfProperties.Property property = properties.property(group, index);
    return property != null && first != null && property.material() == first.material()
        ? property
        : first;
  }

  private void corner(
      Corners corners, String attribute, ThreeMfProperties.@Nullable Property property) {
    int vertex = xml.index(attribute, -1);
    if (vertex < 0 || vertex >= positions.size() / 3) {
      throw xml.wrong(attribute, "an index below " + positions.size() / 3);
    }
    corners.add(
        vertex,
        property == null ? -1 : property.texCoord(),
        property == null ? -1 : property.color());
  }

  private Component component() {
    budget.reserve(1, 256);
    String other = Zip.path(xml.text("path"));
    var object = new ObjectId(other.isEmpty() ? path : other, xml.index("objectid", -1));
    double[] m = xml.numbers("transform");
    if (m.length == 0) {
      return new Component(object, Transform.IDENTITY);
    }
    if (m.length != 12) {
      throw xml.wrong("transform", "12 numbers");
    }
    return new Component(
        object,
        new Transform.Matrix(
            new double[] {
              m[0], m[1], m[2], 0, m[3], m[4], m[5], 0, m[6], m[7], m[8], 0, m[9], m[10], m[11], 1
            }));
  }

  private void finishObject() {
    var primitives = new ArrayList<Primitive>();
    parts.forEach((material, corners) -> primitives.add(primitive(material, corners.finish())));
    if (id >= 0) {
      int mesh = primitives.isEmpty() ? -1 : scene.addMesh(name, primitives);
      objects.put(id, new ObjectResource(name, mesh, components));
    }
    parts.clear();
    positions = new FloatList(budget);
    components = new ArrayList<>();
  }

  private Primitive primitive(int material, Corners.Vertices vertices) {
    Primitive.Mode mode = Primitive.Mode.TRIANGLES;
    return CreaseNormals.addTo(
        Primitives.plain(
            mode,
            Primitives.gather(positions.toArray(), 3, vertices.positions(), budget),
            null,
            gather(properties.texCoords, 2, vertices.texCoords()),
            gather(properties.colors, 4, vertices.details()),
            vertices.indices(),
            material >= 0 ? material : scene.defaultMaterial(mode, material == -2)),
        budget);
  }

  private float @Nullable [] gather(FloatList values, int width, int[] picks) {
    return picks[0] < 0 ? null : Primitives.gather(values.backing(), width, picks, budget);
  }
}
