package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A value for each face corner, whatever its interpolation in the file.
 *
 * @param corners each corner's value. It is the mesh's own array if there is a value for each
 *     point.
 */
record Primvar(float[] values, int width, int[] corners) {
  /** Null if the prim has no such primvar, or, with a warning, if it does not fit the mesh. */
  static @Nullable Primvar read(
      Prim prim, String name, int width, PolygonMesh mesh, Warnings warnings) {
    Property property = prim.inherited(name);
    float[] values = property.floats();
    if (values.length == 0) {
      return null;
    }
    // Texture coordinates and colours may have a component to spare.
    String type = property.metadata("typeName") instanceof String text ? text : "";
    int stored = type.contains("4") ? 4 : type.contains("3") ? 3 : type.contains("2") ? 2 : 1;
    int[] indices = prim.inherited(name + ":indices").ints();
    int count = indices.length > 0 ? indices.length : values.length / stored;
    String interpolation =
        property.metadata("interpolation") instanceof String text ? text : guess(count, mesh);
    int needed =
        switch (interpolation) {
          case "uniform" -> mesh.counts.length;
          case "vertex", "varying" -> mesh.pointCount();
          case "faceVarying" -> mesh.corners.length;
          default -> 1;
        };
    if (stored < width || count < needed || !inRange(indices, values.length / stored)) {
      warnings.add(
          Warnings.Code.INVALID_GEOMETRY,
          Text.quote(name)
              + " of "
              + Text.quote(prim.path())
              + " does not fit its geometry, and is left out");
      return null;
    }
    if (indices.length > 0 || stored > width || values.length != needed * width) {
      float[] source = values;
      values = mesh.budget.floats((long) needed * width);
      for (int i = 0; i < needed; i++) {
        System.arraycopy(
            source, stored * (indices.length > 0 ? indices[i] : i), values, i * width, width);
      }
    }
    return new Primvar(values, width, corners(interpolation, mesh));
  }

  /** The default is constant, but an exporter that writes a value for each point means them. */
  private static String guess(int count, PolygonMesh mesh) {
    return count == mesh.pointCount()
        ? "vertex"
        : count == mesh.corners.length ? "faceVarying" : "constant";
  }

  private static boolean inRange(int[] indices, int count) {
    return Arrays.stream(indices).allMatch(index -> index >= 0 && index < count);
  }

  private static int[] corners(String interpolation, PolygonMesh mesh) {
    if (interpolation.equals("vertex") || interpolation.equals("varying")) {
      return mesh.corners;
    }
    int[] corners = mesh.budget.ints(mesh.corners.length);
    if (interpolation.equals("faceVarying")) {
      Arrays.setAll(corners, corner -> corner);
    } else if (interpolation.equals("uniform")) {
      for (int face = 0, at = 0; face < mesh.counts.length; at += mesh.counts[face++]) {
        Arrays.fill(corners, at, at + mesh.counts[face], face);
      }
    }
    return corners;
  }

  boolean isSameAt(int corner, int other) {
    int a = corners[corner] * width;
    int b = corners[other] * width;
    return a == b || Arrays.equals(values, a, a + width, values, b, b + width);
  }

  /** The values at some corners; with null, at each point. */
  float[] at(int @Nullable [] picked, Budget budget) {
    return picked == null
        ? values
        : Primitives.gather(
            values, width, Arrays.stream(picked).map(corner -> corners[corner]).toArray(), budget);
  }
}
