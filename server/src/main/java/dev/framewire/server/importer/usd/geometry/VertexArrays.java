package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A polygon mesh with one index for all attributes, as a GPU needs it. */
final class VertexArrays {
  private final PolygonMesh mesh;
  private final Budget budget;
  private final int[] vertexOfCorner;

  /** Null if the vertices are simply the points, so that nothing need be copied. */
  private final int @Nullable [] cornerOfVertex;

  /** The attributes that belong to the points. */
  private final Primitive shared;

  private final Map<String, float[]> texCoords = new HashMap<>();
  private final Map<List<String>, float[]> colors = new HashMap<>();

  VertexArrays(PolygonMesh mesh) {
    this.mesh = mesh;
    budget = mesh.budget;
    List<Primvar> differing =
        Stream.concat(mesh.primvars.values().stream(), Stream.ofNullable(mesh.normals))
            .filter(primvar -> primvar.corners() != mesh.corners)
            .toList();
    var points =
        new Primitive(
            mesh.mode,
            mesh.points,
            null,
            null,
            List.of(),
            null,
            mesh.influences,
            targets(),
            null,
            -1,
            Map.of());
    if (differing.isEmpty()) {
      vertexOfCorner = mesh.corners;
      cornerOfVertex = null;
      shared = points;
    } else {
      PolygonMesh.Welded welded = mesh.weld(differing);
      vertexOfCorner = welded.vertexOfCorner();
      cornerOfVertex = welded.cornerOfVertex();
      int[] picks = Arrays.stream(cornerOfVertex).map(corner -> mesh.corners[corner]).toArray();
      shared = Primitives.pick(points, picks, vertexOfCorner, budget);
    }
  }

  /** A target turns the normals as much as it turns the smooth ones. */
  private List<Primitive.MorphTarget> targets() {
    boolean turning =
        mesh.normals != null && mesh.mode == Primitive.Mode.TRIANGLES && !mesh.offsets.isEmpty();
    float[] rest = turning ? mesh.smoothNormals(mesh.points) : null;
    var targets = new ArrayList<Primitive.MorphTarget>();
    for (float[] offsets : mesh.offsets) {
      float[] turns =
          rest == null
              ? null
              : sum(mesh.smoothNormals(sum(mesh.points.clone(), offsets, 1)), rest, -1);
      targets.add(new Primitive.MorphTarget(offsets, turns, null));
    }
    return targets;
  }

  private static float[] sum(float[] into, float[] other, int sign) {
    for (int i = 0; i < into.length; i++) {
      into[i] += sign * other[i];
    }
    return into;
  }

  List<Primitive> primitives(List<Geometries.Part> parts) {
    float[] normals = mesh.normals == null ? null : mesh.normals.at(cornerOfVertex, budget);
    List<int[]> elements = mesh.elements(vertexOfCorner, parts.size());
    var primitives = new ArrayList<Primitive>();
    for (int i = 0; i < elements.size(); i++) {
      Geometries.Inputs inputs = parts.get(i).inputs();
      List<float[]> sets =
          inputs.texCoords().stream()
              .map(name -> texCoords.computeIfAbsent(name, this::flipped))
              .toList();
      float[] rgba =
          colors.computeIfAbsent(List.of(inputs.color(), inputs.opacity()), names -> rgba(inputs));
      primitives.add(
          new Primitive(
              mesh.mode,
              shared.positions(),
              normals,
              null,
              sets,
              rgba,
              shared.influences(),
              shared.targets(),
              elements.get(i),
              -1,
              Map.of()));
    }
    return primitives;
  }

  private float @Nullable [] values(String name, int width) {
    Primvar primvar = mesh.primvars.get(name + width);
    return primvar == null ? null : primvar.at(cornerOfVertex, budget);
  }

  /** USD has v = 0 at an image's bottom row. */
  private float[] flipped(String name) {
    float[] given = values(name, 2);
    float[] flipped = budget.floats(2L * shared.vertexCount());
    for (int i = 0; i < flipped.length; i += 2) {
      flipped[i] = given == null ? 0 : given[i];
      flipped[i + 1] = given == null ? 1 : 1 - given[i + 1];
    }
    return flipped;
  }

  private float @Nullable [] rgba(Geometries.Inputs inputs) {
    float[] rgb = values(inputs.color(), 3);
    float[] alpha = values(inputs.opacity(), 1);
    if (rgb == null && alpha == null) {
      return null;
    }
    float[] rgba = budget.floats(4L * shared.vertexCount());
    Arrays.fill(rgba, 1);
    for (int i = 0; i < shared.vertexCount(); i++) {
      if (rgb != null) {
        System.arraycopy(rgb, 3 * i, rgba, 4 * i, 3);
      }
      rgba[4 * i + 3] = alpha == null ? 1 : alpha[i];
    }
    return rgba;
  }
}
