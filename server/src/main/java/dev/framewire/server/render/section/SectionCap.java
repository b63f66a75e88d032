package dev.framewire.server.render.section;

import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.scene.Shape;
import dev.framewire.server.render.scene.VertexBounds;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The flat face that closes a cut solid. Every pass draws it like any other shape. Immutable. */
public final class SectionCap implements Shape {
  private final float[] positions;
  private final VertexBounds bounds;
  private final boolean vertexColored;

  /** {@code positions} has three corners for each triangle. */
  SectionCap(float[] positions, boolean vertexColored) {
    this.positions = positions;
    this.vertexColored = vertexColored;
    bounds = VertexBounds.of(positions, null);
  }

  /**
   * The solid's colour, matte. Textures and vertex colours say nothing of its inside: it is grey.
   */
  public Material material(Material solid) {
    float[] color = solid.vector(Factor.BASE_COLOR).clone();
    for (int i = 0; i < 3; i++) {
      color[i] *= vertexColored || solid.textures().containsKey(Slot.BASE_COLOR) ? 0.4f : 0.8f;
    }
    Material cut = solid.withFactor(Factor.BASE_COLOR, color);
    return solid.scalar(Factor.TRANSMISSION) > 0
        ? cut
        : cut.withFactor(Factor.METALLIC, 0)
            .withFactor(Factor.ROUGHNESS, 0.9f)
            .withFactor(Factor.EMISSIVE, 0, 0, 0);
  }

  @Override
  public void upload(UniformArena arena) {
    arena.put(positions);
  }

  @Override
  public Traits traits() {
    return new Traits(Primitive.Mode.TRIANGLES, false, false, false, 0);
  }

  @Override
  public int count() {
    return positions.length / 3;
  }

  @Override
  public VertexBounds bounds() {
    return bounds;
  }

  @Override
  public Vector3dc origin() {
    return new Vector3d();
  }

  @Override
  public Shape.Arrays arrays(Resources resources, UniformArena arena) {
    return new Shape.Arrays(arena.attribute(positions, 3), null, null, null, List.of(), null);
  }
}
