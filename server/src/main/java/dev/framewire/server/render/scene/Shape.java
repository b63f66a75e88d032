package dev.framewire.server.render.scene;

import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.scene.Primitive;
import java.util.List;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/** Vertices that one call draws. Shapes are equal only if they are the same object. */
public interface Shape {
  /** What a shape's vertices have, as far as that decides on a shader. */
  record Traits(
      Primitive.Mode mode, boolean normals, boolean tangents, boolean colors, int uvSets) {}

  /** Where its vertices are on the device. */
  record Arrays(
      VertexAttribute positions,
      @Nullable VertexAttribute normals,
      @Nullable VertexAttribute tangents,
      @Nullable VertexAttribute colors,
      List<VertexAttribute> uvSets,
      @Nullable VertexAttribute indices) {}

  /** Gives the arena what {@link #arrays} will look for there. */
  default void upload(UniformArena arena) {}

  Traits traits();

  /** The indices to draw, or the vertices if there are no indices. */
  int count();

  VertexBounds bounds();

  /** What a camera frames of it. Unlike {@link #bounds}, it may leave a little out. */
  default VertexBounds framedBounds() {
    return bounds();
  }

  /** What the positions on the device have had subtracted from them. */
  Vector3dc origin();

  Arrays arrays(Resources resources, UniformArena arena);
}
