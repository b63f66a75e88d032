package dev.framewire.server.render.scene;

import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/** A primitive of a model, as it is stored or as a pose deforms it. Immutable. */
public final class ModelShape implements Shape {
  /** The arrays that a pose replaces. They go to the device with each frame. */
  record Deformed(float[] positions, float @Nullable [] normals, float @Nullable [] tangents) {}

  private final Primitive primitive;
  private final GeometryBuffers geometry;
  private final VertexBounds bounds;
  private final double[] uvDensities;
  private final @Nullable Deformed deformed;

  /** A primitive with at least one element, which is added to the geometry. */
  ModelShape(Primitive primitive, GeometryBuffers geometry) {
    this.primitive = primitive;
    this.geometry = geometry;
    bounds = VertexBounds.of(primitive.positions(), primitive.indices());
    uvDensities =
        primitive.texCoords().stream()
            .mapToDouble(uvs -> TexelDensity.of(primitive, uvs) * bounds.radius())
            .toArray();
    deformed = null;
    geometry.add(primitive, bounds);
  }

  ModelShape(ModelShape stored, Deformed deformed) {
    primitive = stored.primitive;
    geometry = stored.geometry;
    bounds = VertexBounds.of(deformed.positions(), primitive.indices());
    uvDensities = stored.uvDensities;
    this.deformed = deformed;
  }

  public Primitive primitive() {
    return primitive;
  }

  /** How far a set of texture coordinates runs over the bounds's radius, where it runs slowest. */
  public double uvDensity(int set) {
    return uvDensities[set];
  }

  /** The size at which points cover the surface that they sample, over the bounds's radius. */
  public double pointSpacing() {
    return 3.5 / Math.sqrt(count());
  }

  @Override
  public void upload(UniformArena arena) {
    if (deformed != null) {
      Stream.of(deformed.positions(), deformed.normals(), deformed.tangents())
          .filter(Objects::nonNull)
          .forEach(arena::put);
    }
  }

  @Override
  public Traits traits() {
    return new Traits(
        primitive.mode(),
        primitive.normals() != null,
        primitive.tangents() != null && primitive.normals() != null,
        primitive.colors() != null,
        primitive.texCoords().size());
  }

  @Override
  public int count() {
    return primitive.elementCount() * primitive.mode().corners();
  }

  @Override
  public VertexBounds bounds() {
    return bounds;
  }

  @Override
  public Vector3dc origin() {
    return deformed == null ? geometry.origin(primitive.positions()) : new Vector3d();
  }

  @Override
  public Shape.Arrays arrays(Resources resources, UniformArena arena) {
    List<VertexAttribute> uvSets = new ArrayList<>();
    for (float[] uvs : primitive.texCoords()) {
      uvSets.add(geometry.find(resources, uvs, 2));
    }
    VertexAttribute colors = geometry.find(resources, primitive.colors(), 4);
    VertexAttribute indices = geometry.find(resources, primitive.indices(), 1);
    if (deformed == null) {
      return new Shape.Arrays(
          geometry.positions(resources, primitive.positions()),
          geometry.find(resources, primitive.normals(), 3),
          geometry.find(resources, primitive.tangents(), 4),
          colors,
          uvSets,
          indices);
    }
    return new Shape.Arrays(
        arena.attribute(deformed.positions(), 3),
        deformed.normals() == null ? null : arena.attribute(deformed.normals(), 3),
        deformed.tangents() == null ? null : arena.attribute(deformed.tangents(), 4),
        colors,
        uvSets,
        indices);
  }
}
