package dev.framewire.server.importer.threemf;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.io.Xml;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Transform;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One model file of a 3MF package: its objects, and what it builds of them. */
final class ThreeMfPart {
  private static final List<String> SUPPORTED =
      List.of("/core/", "/material/", "/production/", "/slice/", "/trianglesets/", "/beamlattice/");

  /** Cura's settings that make an object a helper, which is not printed. */
  private static final Set<String> CURA_HELPERS =
      Set.of(
          "cura:anti_overhang_mesh", "cura:cutting_mesh", "cura:infill_mesh", "cura:support_mesh");

  /** An object, by the path of its part and its id there. */
  record ObjectId(String path, int id) {}

  /** A component or a build item. */
  record Component(ObjectId object, Transform transform) {}

  /**
   * An object.
   *
   * @param auxiliary true for the type {@code other}, which slicers give to their helper volumes
   */
  record ObjectResource(
      String name, boolean auxiliary, List<Primitive> primitives, List<Component> components) {}

  final Map<Integer, ObjectResource> objects = new HashMap<>();
  final List<Component> build = new ArrayList<>();

  final String path;
  private final SceneBuilder scene;
  private final Budget budget;
  private final Xml xml;

  ThreeMfPart(
      String path,
      boolean root,
      SideFiles files,
      SlicerProject project,
      SceneBuilder scene,
      Budget budget) {
    this.path = path;
    this.scene = scene;
    this.budget = budget;
    xml = new Xml(files.open(path), path, budget);
    var properties = new ThreeMfProperties(files, scene, budget);
    boolean more = xml.next();
    while (more) {
      if (xml.name().equals("object")) {
        SlicerProject.Settings settings =
            root ? project.object(xml.index("id", -1)) : new SlicerProject.Settings();
        more = readObject(new ThreeMfMesh(xml, properties, project, settings, scene, budget));
        continue;
      }
      switch (xml.name()) {
        case "model" -> checkExtensions();
        case "item" -> build.add(component());
        default -> properties.read(xml);
      }
      more = xml.next();
    }
    String prefix = xml.undeclaredPrefix();
    if (prefix != null) {
      warnOfUndeclared(prefix);
    }
  }

  private void warnOfUndeclared(String prefix) {
    scene.warnings.add(
        Warnings.Code.INVALID_GEOMETRY,
        "the 3MF file uses the namespace prefix " + Text.quote(prefix) + " without declaring it");
  }

  private void checkExtensions() {
    for (String prefix : xml.text("requiredextensions").split(" ", -1)) {
      String namespace = xml.namespace(prefix);
      if (namespace == null && !prefix.isEmpty()) {
        warnOfUndeclared(prefix);
      } else if (namespace != null && SUPPORTED.stream().noneMatch(namespace::contains)) {
        throw new Failure(
            Reason.UNSUPPORTED_EXTENSION,
            "the model requires a 3MF extension that is not supported: "
                + Text.clean(prefix + " = " + namespace));
      }
    }
  }

  /** Reads on to the first tag after the object; false if there is none. */
  private boolean readObject(ThreeMfMesh mesh) {
    budget.check(Limit.NODES, objects.size() + 1L, "3MF objects");
    budget.reserve(1, 256);
    int id = xml.index("id", -1);
    String name = xml.text("name");
    boolean auxiliary = xml.text("type").equals("other");
    var components = new ArrayList<Component>();
    int depth = xml.depth();
    boolean helper = false;
    boolean more;
    while ((more = xml.next()) && xml.depth() > depth) {
      switch (xml.name()) {
        case "component" -> components.add(component());
        case "metadata" ->
            helper |=
                CURA_HELPERS.contains(xml.text("name")) && xml.content().equalsIgnoreCase("true");
        default -> mesh.read();
      }
    }
    if (id >= 0) {
      objects.put(
          id, new ObjectResource(name, auxiliary, helper ? List.of() : mesh.finish(), components));
    }
    return more;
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
}
