package dev.framewire.server.render.scene;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/** A primitive of a model, as it is stored or as a pose deforms it. Immutable. */
public final class ModelShape implements Shape {

  /**
   * How to get from the primitive's own vertices to those that an instance's matrix places.
   *
   * @param weights one for each morph target
   * @param joints three rows of four for each joint; none if there is no skin
   * @param offset x, y and z, added after morphing; zero if there is a skin
   * @param mirrored true if the joints turn the triangles inside out
   */
  public record Deformation(float[] weights, float[] joints, float[] offset, boolean mirrored) {}

  private final Primitive primitive;
  private final GeometryBuffers geometry;
  private final VertexBounds bounds;
  private final VertexBounds framedBounds;
  private final double[] uvDensities;

  /** The part of the bounds' radius that a point cloud fills, without its outliers. */
  private final double cloudShare;

  private final @Nullable DeformationBounds deformationBounds;
  private final @Nullable Deformer deformer;

  private volatile float @Nullable [] posedPositions;

  /** A primitive with at least one element, which is added to the geometry. */
  ModelShape(Primitive primitive, GeometryBuffers geometry) {
    this.primitive = primitive;
    this.geometry = geometry;
    bounds = VertexBounds.of(primitive.positions(), primitive.indices());
    framedBounds = bounds;
    uvDensities =
        primitive.texCoords().stream()
            .mapToDouble(uvs -> TexelDensity.of(primitive, uvs) * bounds.radius())
            .toArray();
    boolean deforms = primitive.influences() != null || !primitive.targets().isEmpty();
    deformationBounds = deforms ? new DeformationBounds(primitive) : null;
    deformer = null;
    cloudShare =
        primitive.mode() == Primitive.Mode.POINTS && bounds.radius() > 0
            ? PointNormals.cloudBounds(primitive.positions(), bounds).radius() / bounds.radius()
            : 1;
    geometry.add(primitive, bounds);
  }

  ModelShape(ModelShape stored, Deformer deformer) {
    primitive = stored.primitive;
    geometry = stored.geometry;
    deformationBounds = requireNonNull(stored.deformationBounds);
    framedBounds = VertexBounds.of(deformer.positions(deformationBounds.samples()), null);
    bounds =
        deformationBounds.isExact() ? framedBounds : deformer.enclosingBounds(deformationBounds);
    uvDensities = stored.uvDensities;
    cloudShare = stored.cloudShare;
    this.deformer = deformer;
  }

  private ModelShape(ModelShape other, VertexBounds framedBounds) {
    primitive = other.primitive;
    geometry = other.geometry;
    bounds = other.bounds;
    this.framedBounds = framedBounds;
    uvDensities = other.uvDensities;
    deformationBounds = other.deformationBounds;
    cloudShare = other.cloudShare;
    deformer = other.deformer;
  }

  /** The shape with a part of its rest pose to be framed. One that can deform is framed whole. */
  ModelShape framedBy(VertexBounds part) {
    return deformationBounds == null ? new ModelShape(this, part) : this;
  }

  public Primitive primitive() {
    return primitive;
  }

  /** The model that it belongs to. */
  public Object owner() {
    return geometry.owner();
  }

  /** Null if its vertices are drawn as they are stored. */
  public @Nullable Deformation deformation() {
    return deformer == null ? null : deformer.forDevice();
  }

  /**
   * Three floats a vertex, in the space of {@link #bounds}. For a deformed shape, the first call is
   * costly.
   */
  public float[] positions() {
    if (deformer == null) {
      return primitive.positions();
    }
    float[] known = posedPositions;
    if (known == null) {
      known = deformer.positions(IntStream.range(0, primitive.vertexCount()).toArray());
      posedPositions = known;
    }
    return known;
  }

  /** How far a set of texture coordinates runs over the bounds' radius, where it runs slowest. */
  public double uvDensity(int set) {
    return uvDensities[set];
  }

  /** The size at which points cover the surface that they sample, over the bounds' radius. */
  public double pointSpacing() {
    return 3.5 / Math.sqrt(count()) * cloudShare;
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
  public VertexBounds framedBounds() {
    return framedBounds;
  }

  @Override
  public Vector3dc origin() {
    return deformer == null ? geometry.origin(primitive.positions()) : new Vector3d();
  }

  /** As they are stored, before any {@link #deformation}. */
  @Override
  public Shape.Arrays arrays(Resources resources, UniformArena arena) {
    List<VertexAttribute> uvSets = new ArrayList<>();
    for (float[] uvs : primitive.texCoords()) {
      uvSets.add(geometry.find(resources, uvs, 2));
    }
    return new Shape.Arrays(
        geometry.positions(resources, primitive.positions()),
        geometry.find(resources, primitive.normals(), 3),
        geometry.find(resources, primitive.tangents(), 4),
        geometry.find(resources, primitive.colors(), 4),
        uvSets,
        geometry.find(resources, primitive.indices(), 1));
  }
}
