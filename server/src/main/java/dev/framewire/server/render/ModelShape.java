package dev.framewire.server.render;

import dev.framewire.server.render.Extras.Attribute;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/** A primitive of a model, as it is stored or as a pose deforms it. Immutable. */
final class ModelShape implements Shape {
  /** The arrays that a pose replaces. They go to the device with each frame. */
  record Deformed(float[] positions, float @Nullable [] normals, float @Nullable [] tangents) {}

  private final Primitive primitive;
  private final Geometry geometry;
  private final Hull hull;
  private final double[] uvDensities;
  private final @Nullable Deformed deformed;

  /** A primitive with at least one element, which is added to the geometry. */
  ModelShape(Primitive primitive, Geometry geometry) {
    this.primitive = primitive;
    this.geometry = geometry;
    hull = Hull.of(primitive.positions(), primitive.indices());
    uvDensities =
        primitive.texCoords().stream()
            .mapToDouble(uvs -> TexelDensity.of(primitive, uvs) * hull.radius())
            .toArray();
    deformed = null;
    geometry.add(primitive, hull);
  }

  ModelShape(ModelShape stored, Deformed deformed) {
    primitive = stored.primitive;
    geometry = stored.geometry;
    hull = Hull.of(deformed.positions(), primitive.indices());
    uvDensities = stored.uvDensities;
    this.deformed = deformed;
  }

  Primitive primitive() {
    return primitive;
  }

  /** How far a set of texture coordinates runs over the hull's radius, where it runs slowest. */
  double uvDensity(int set) {
    return uvDensities[set];
  }

  /** The size at which points cover the surface that they sample, over the hull's radius. */
  double pointSpacing() {
    return 3.5 / Math.sqrt(count());
  }

  /** Gives the arena what {@link #arrays} will look for there. */
  void stage(Arena arena) {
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
  public Hull hull() {
    return hull;
  }

  @Override
  public Vector3dc origin() {
    return deformed == null ? geometry.origin(primitive.positions()) : new Vector3d();
  }

  @Override
  public Shape.Arrays arrays(Resources resources, Arena arena) {
    List<Attribute> uvSets = new ArrayList<>();
    for (float[] uvs : primitive.texCoords()) {
      uvSets.add(geometry.find(resources, uvs, 2));
    }
    Attribute colors = geometry.find(resources, primitive.colors(), 4);
    Attribute indices = geometry.find(resources, primitive.indices(), 1);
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
