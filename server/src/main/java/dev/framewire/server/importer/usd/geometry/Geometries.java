package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Primitive.Mode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the geometry of one import's prims. Prims with the same opinions share one result. */
public final class Geometries {
  public static final String DISPLAY_COLOR = "primvars:displayColor";
  public static final String DISPLAY_OPACITY = "primvars:displayOpacity";

  /**
   * The primvars that a material reads.
   *
   * @param texCoords one for each set of texture coordinates
   * @param color empty for none, as is {@code opacity}
   */
  public record Inputs(List<String> texCoords, String color, String opacity) {}

  /**
   * Some faces, and what their material reads. The first part has no subset, and takes the rest.
   */
  public record Part(@Nullable Prim subset, Inputs inputs) {}

  private final Budget budget;
  private final Warnings warnings;
  private final Subdivision subdivision = new Subdivision();
  private final Map<Object, List<Primitive>> known = new HashMap<>();

  public Geometries(Budget budget, Warnings warnings) {
    this.budget = budget;
    this.warnings = warnings;
  }

  public static boolean isGeometry(String type) {
    return Shapes.TYPES.contains(type) || List.of("Mesh", "Points", "BasisCurves").contains(type);
  }

  /** One primitive for each part, with no material yet. Some may be empty. */
  public List<Primitive> read(Prim prim, List<Part> parts, Deformation deformation) {
    var key = new ArrayList<Object>(List.of(prim.type()));
    for (String name : prim.propertyNames()) {
      if (!name.matches("(xformOp|material:binding|visibility|extent).*")) {
        key.add(List.of(name, prim.get(name).identity()));
      }
    }
    for (Part part : parts) {
      key.add(
          List.of(
              part.inputs(), part.subset() == null ? "" : part.subset().get("indices").identity()));
      widths(part.inputs()).keySet().forEach(name -> key.add(prim.inherited(name).identity()));
    }
    deformation.identify(prim, key);
    return known.computeIfAbsent(key, unused -> build(prim, parts, deformation));
  }

  private static Map<String, Integer> widths(Inputs inputs) {
    var widths = new TreeMap<String, Integer>();
    widths.put(inputs.opacity(), 1);
    widths.put(inputs.color(), 3);
    inputs.texCoords().forEach(name -> widths.put(name, 2));
    widths.remove("");
    return widths;
  }

  private List<Primitive> build(Prim prim, List<Part> parts, Deformation deformation) {
    budget.reserve(parts.size(), 512);
    PolygonMesh mesh =
        Shapes.TYPES.contains(prim.type()) ? Shapes.read(prim, budget) : topology(prim);
    if (mesh.corners.length == 0) {
      return List.of();
    }
    for (Part part : parts) {
      widths(part.inputs())
          .forEach(
              (name, width) ->
                  mesh.primvars.computeIfAbsent(
                      name + width, unused -> Primvar.read(prim, name, width, mesh, warnings)));
    }
    deformation.addTo(mesh, prim, warnings);
    if (mesh.normals == null && mesh.mode != Mode.LINES) {
      String name = prim.get("primvars:normals").hasValue() ? "primvars:normals" : "normals";
      mesh.normals = prim.get(name).hasValue() ? Primvar.read(prim, name, 3, mesh, warnings) : null;
    }
    boolean creased = false;
    if (prim.type().equals("Mesh")) {
      mesh.leftHanded = prim.get("orientation").text("").equals("leftHanded");
      mesh.subsets = subsets(prim, parts, mesh.counts.length);
      creased = subdivision.smooth(prim, mesh);
    }
    List<Primitive> primitives = new VertexArrays(mesh).primitives(parts);
    return creased
        ? primitives.stream().map(part -> CreaseNormals.addTo(part, budget)).toList()
        : primitives;
  }

  private PolygonMesh topology(Prim prim) {
    float[] points = prim.get("points").floats();
    int count = points.length / 3;
    String name = Text.quote(prim.path());
    if (points.length % 3 != 0) {
      throw BadModel.because("the points of " + name + " do not have three coordinates each");
    }
    Mode mode =
        prim.type().equals("Mesh")
            ? Mode.TRIANGLES
            : prim.type().equals("Points") ? Mode.POINTS : Mode.LINES;
    int[] counts =
        mode == Mode.POINTS
            ? new int[] {count}
            : prim.get(mode == Mode.LINES ? "curveVertexCounts" : "faceVertexCounts").ints();
    int[] corners =
        mode == Mode.TRIANGLES
            ? prim.get("faceVertexIndices").ints()
            : IntStream.range(0, count).toArray();
    if (count == 0 || counts.length == 0) {
      return new PolygonMesh(points, new int[0], new int[0], budget);
    }
    long total = 0;
    for (int size : counts) {
      if (size < 0) {
        throw BadModel.expected("vertex count in " + name, size, "0 or more");
      }
      total += size;
    }
    if (total != corners.length) {
      throw BadModel.expected(
          "sum of the vertex counts of " + name, total, "its " + corners.length + " vertices");
    }
    budget.check(Limit.TRIANGLES, total - 2L * counts.length, "triangles");
    for (int point : corners) {
      if (point < 0 || point >= count) {
        throw BadModel.index("vertex index in " + name, point, count);
      }
    }
    var mesh = new PolygonMesh(points, counts, corners, budget);
    mesh.mode = mode;
    return mesh;
  }

  private int @Nullable [] subsets(Prim prim, List<Part> parts, int faces) {
    int[] holes = prim.get("holeIndices").ints();
    if (parts.size() == 1 && holes.length == 0) {
      return null;
    }
    int[] subsets = budget.ints(faces);
    for (int i = 1; i <= parts.size(); i++) {
      Prim subset = i < parts.size() ? parts.get(i).subset() : null;
      for (int face : subset == null ? holes : subset.get("indices").ints()) {
        if (face >= 0 && face < faces) {
          subsets[face] = subset == null ? -1 : i;
        } else {
          warnings.add(
              Warnings.Code.INVALID_GEOMETRY,
              "a subset or hole of " + Text.quote(prim.path()) + " names a face that it lacks");
        }
      }
    }
    return subsets;
  }
}
