package dev.framewire.server.render.scene;

import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.scene.SceneOverrides.Attribute;
import dev.framewire.server.scene.Primitive;
import java.util.List;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/** Vertices that one call draws. Shapes are equal only if they are the same object. */
public sealed interface Shape permits ModelShape, BufferShape {
  /** What a shape's vertices have, as far as that decides on a shader. */
  record Traits(
      Primitive.Mode mode, boolean normals, boolean tangents, boolean colors, int uvSets) {}

  /** Where its vertices are on the device. */
  record Arrays(
      Attribute positions,
      @Nullable Attribute normals,
      @Nullable Attribute tangents,
      @Nullable Attribute colors,
      List<Attribute> uvSets,
      @Nullable Attribute indices) {}

  Traits traits();

  /** The indices to draw, or the vertices if there are no indices. */
  int count();

  VertexBounds bounds();

  /** What the positions on the device have had subtracted from them. */
  Vector3dc origin();

  Arrays arrays(Resources resources, UniformArena arena);
}
