package dev.framewire.client;

import dev.framewire.v1.CreateMesh;
import dev.framewire.v1.MeshMode;
import dev.framewire.v1.VertexAttribute;
import java.util.List;
import java.util.stream.Stream;

/**
 * Geometry in a stream's buffers, in world space. Immutable. Offsets and strides are in bytes and
 * are multiples of 4; a stride of 0 means tightly packed.
 */
public final class MeshSpec {
  private final CreateMesh proto;
  private final List<StreamBuffer> buffers;

  private MeshSpec(CreateMesh proto, List<StreamBuffer> buffers) {
    this.proto = proto;
    this.buffers = buffers;
  }

  /** Every three vertices, or indices, make a triangle. */
  public static MeshSpec triangles(int vertexCount) {
    return of(MeshMode.MESH_MODE_TRIANGLES, vertexCount);
  }

  /** Every two make a line. */
  public static MeshSpec lines(int vertexCount) {
    return of(MeshMode.MESH_MODE_LINES, vertexCount);
  }

  /** Each is a point. */
  public static MeshSpec points(int vertexCount) {
    return of(MeshMode.MESH_MODE_POINTS, vertexCount);
  }

  /** Three floats a vertex. Every mesh needs them. */
  public MeshSpec withPositions(StreamBuffer buffer, long offset, int stride) {
    return with(proto.toBuilder().setPositions(attribute(buffer, offset, stride)), buffer);
  }

  /** Three floats a vertex. Without them triangles are flat, and points and lines are unlit. */
  public MeshSpec withNormals(StreamBuffer buffer, long offset, int stride) {
    return with(proto.toBuilder().setNormals(attribute(buffer, offset, stride)), buffer);
  }

  /** Four floats a vertex: linear RGBA. */
  public MeshSpec withColors(StreamBuffer buffer, long offset, int stride) {
    return with(proto.toBuilder().setColors(attribute(buffer, offset, stride)), buffer);
  }

  /** Unsigned 32-bit indices. One that is past the last vertex counts as the last. */
  public MeshSpec withIndices(StreamBuffer buffer, long offset, int count) {
    return with(proto.toBuilder().setIndices(buffer.at(offset)).setIndexCount(count), buffer);
  }

  /** Multiplies the vertices' colours, in linear light. The default is white. */
  public MeshSpec withColor(float red, float green, float blue, float alpha) {
    return new MeshSpec(
        proto.toBuilder().clearColor().addAllColor(List.of(red, green, blue, alpha)).build(),
        buffers);
  }

  /** Sets the width of points. The default is one pixel. */
  public MeshSpec withPointSize(float pixels) {
    return new MeshSpec(proto.toBuilder().setPointSize(pixels).build(), buffers);
  }

  /** Sets a box around the vertices; what is outside may be clipped. The default is -1 to 1. */
  public MeshSpec withBounds(Vector3 min, Vector3 max) {
    return new MeshSpec(
        proto.toBuilder().setBoundsMin(min.toProto()).setBoundsMax(max.toProto()).build(), buffers);
  }

  CreateMesh toProto() {
    return proto;
  }

  List<StreamBuffer> buffers() {
    return buffers;
  }

  private static MeshSpec of(MeshMode mode, int vertexCount) {
    return new MeshSpec(
        CreateMesh.newBuilder().setMode(mode).setVertexCount(vertexCount).build(), List.of());
  }

  private static VertexAttribute attribute(StreamBuffer buffer, long offset, int stride) {
    return VertexAttribute.newBuilder().setStart(buffer.at(offset)).setStride(stride).build();
  }

  private MeshSpec with(CreateMesh.Builder changed, StreamBuffer buffer) {
    return new MeshSpec(
        changed.build(), Stream.concat(buffers.stream(), Stream.of(buffer)).toList());
  }
}
