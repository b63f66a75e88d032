package dev.framewire.server.render.scene;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.Transform;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a render stream adds to its scene. The stream owns the GL objects, which it keeps alive and
 * uses only on the worker that draws.
 *
 * @param hidden nodes that are not drawn, with everything below them
 * @param transforms by node: a local transform in place of the file's and the animation's
 * @param textures 2D textures in place of materials' own, with row 0 at v = 0
 * @param meshes geometry from the stream's buffers, in world space; it has no part in the fit
 * @param layers pixels under or over the scene, in the order in which they are drawn
 */
public record SceneOverrides(
    Set<Integer> hidden,
    Map<Integer, Transform> transforms,
    Map<MaterialSlot, Texture> textures,
    List<BufferMesh> meshes,
    List<Layer> layers) {

  public static final SceneOverrides NONE =
      new SceneOverrides(Set.of(), Map.of(), Map.of(), List.of(), List.of());

  /**
   * One texture of one material.
   *
   * @param model null for any
   * @param material -1 for the parts that have none
   */
  public record MaterialSlot(@Nullable Model model, int material, Slot slot) {
    public MaterialSlot(int material, Slot slot) {
      this(null, material, slot);
    }

    public boolean isOf(MeshMaterial other) {
      return material == other.index() && (model == null || model.equals(other.model()));
    }
  }

  /**
   * Vertices in buffers.
   *
   * @param positions three floats a vertex
   * @param normals three floats a vertex; if null, triangles are flat and the rest is unlit
   * @param colors four floats a vertex, linear, which multiply {@code color}
   * @param indices unsigned 32-bit indices, all below {@code vertexCount}; its stride is ignored
   * @param count the indices to draw, or the vertices if there are no indices
   * @param color linear RGBA
   * @param pointSize in pixels
   * @param boundsMin with {@code boundsMax}, a box that the depth range takes in
   */
  public record BufferMesh(
      Primitive.Mode mode,
      VertexAttribute positions,
      @Nullable VertexAttribute normals,
      @Nullable VertexAttribute colors,
      @Nullable VertexAttribute indices,
      int vertexCount,
      int count,
      float[] color,
      float pointSize,
      Point boundsMin,
      Point boundsMax) {}

  /**
   * A rectangle of display pixels, which no tone mapping touches. Only the colour channel shows it.
   *
   * @param texture 2D, with sRGB-encoded values and straight alpha, and row 0 at the top
   * @param region where it goes in the frame, stretched if the sizes differ; it may stick out
   * @param over false to put it behind the model, but in front of the background and the skybox
   */
  public record Layer(Texture texture, Region region, boolean over) {}
}
