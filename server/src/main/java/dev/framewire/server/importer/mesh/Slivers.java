package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Primitive;
import java.util.List;

/** Gives a picture to a model whose triangles all lack area, which a rasteriser would not draw. */
public final class Slivers {
  private Slivers() {}

  /** Replaces the triangles by their edges, if the model has nothing else. */
  public static void outlineIfAlone(List<Mesh> meshes, Budget budget, Warnings warnings) {
    List<Primitive> parts = meshes.stream().flatMap(mesh -> mesh.primitives().stream()).toList();
    if (parts.isEmpty() || !parts.stream().allMatch(part -> lacksArea(part, budget))) {
      return;
    }
    meshes.replaceAll(
        mesh ->
            new Mesh(
                mesh.name(),
                mesh.primitives().stream().map(part -> edges(part, budget)).toList(),
                mesh.weights()));
    warnings.add(
        Warnings.Code.INVALID_GEOMETRY, "no triangle has any area; their edges are drawn instead");
  }

  private static boolean lacksArea(Primitive part, Budget budget) {
    budget.cancellation().check();
    if (part.mode() != Primitive.Mode.TRIANGLES
        || part.influences() != null
        || !part.targets().isEmpty()) {
      return false;
    }
    int[] indices = part.indices();
    float[] positions = part.positions();
    for (int at = 0; at < part.elementCount() * 3; at += 3) {
      int a = 3 * (indices == null ? at : indices[at]);
      int b = 3 * (indices == null ? at + 1 : indices[at + 1]);
      int c = 3 * (indices == null ? at + 2 : indices[at + 2]);
      for (int u = 0; u < 3; u++) {
        int v = (u + 1) % 3;
        double originU = positions[a + u];
        double originV = positions[a + v];
        if ((positions[b + u] - originU) * (positions[c + v] - originV)
            != (positions[b + v] - originV) * (positions[c + u] - originU)) {
          return false;
        }
      }
    }
    return true;
  }

  private static Primitive edges(Primitive part, Budget budget) {
    int[] corners = Indices.of(part, budget);
    int[] ends = budget.ints(2L * corners.length);
    for (int i = 0; i < corners.length; i++) {
      ends[2 * i] = corners[i];
      ends[2 * i + 1] = corners[i % 3 == 2 ? i - 2 : i + 1];
    }
    return Primitives.plain(
        Primitive.Mode.LINES, part.positions(), null, null, part.colors(), ends, part.material());
  }
}
