package dev.framewire.server.scene;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Geometry with one material. Arrays are tightly packed, and primitives may share them.
 *
 * @param positions three floats a vertex
 * @param normals three floats a vertex; null calls for flat shading
 * @param tangents four floats a vertex
 * @param texCoords two floats a vertex for each set, with v = 0 at the image's top row
 * @param colors linear RGBA, four floats a vertex
 * @param indices null takes the vertices in order
 * @param material -1 for {@link Material#DEFAULT}
 * @param variantMaterials from a variant's index to the material that it puts here
 */
public record Primitive(
    Mode mode,
    float[] positions,
    float @Nullable [] normals,
    float @Nullable [] tangents,
    List<float[]> texCoords,
    float @Nullable [] colors,
    @Nullable Influences influences,
    List<MorphTarget> targets,
    int @Nullable [] indices,
    int material,
    Map<Integer, Integer> variantMaterials) {

  /** Importers unroll strips, loops and fans into these. */
  public enum Mode {
    POINTS(1),
    LINES(2),
    TRIANGLES(3);

    private final int corners;

    Mode(int corners) {
      this.corners = corners;
    }

    public int corners() {
      return corners;
    }
  }

  /**
   * For each vertex, {@code perVertex} indices into the skin's joints, and weights that sum to 1.
   */
  public record Influences(int perVertex, int[] joints, float[] weights) {}

  /** Displacements, three floats a vertex. */
  public record MorphTarget(
      float @Nullable [] positions, float @Nullable [] normals, float @Nullable [] tangents) {}

  public int vertexCount() {
    return positions.length / 3;
  }

  /** The number of triangles, lines or points. */
  public int elementCount() {
    return (indices == null ? vertexCount() : indices.length) / mode.corners();
  }
}
