package dev.framewire.server.engine.stream.resource;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.state.StreamResource;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Point;
import dev.framewire.server.transfer.Bounds;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes meshes whose every vertex fetch stays within the stream's own buffers. */
final class Meshes {
  /** The smallest value that GL and ES allow for {@code MAX_VERTEX_ATTRIB_STRIDE}. */
  private static final int MAX_STRIDE = 2048;

  private static final int MAX_POINT_SIZE = 256;

  private final StreamGlQueue glQueue;
  private final ResourceTable resourceTable;
  private final Command.CreateMesh command;
  private final Set<StreamResource.OwnedBuffer> sources = new HashSet<>();

  private Meshes(StreamGlQueue glQueue, ResourceTable resourceTable, Command.CreateMesh command) {
    this.glQueue = glQueue;
    this.resourceTable = resourceTable;
    this.command = command;
  }

  static StreamResource.Mesh create(
      StreamGlQueue glQueue, ResourceTable resourceTable, long id, Command.CreateMesh command) {
    StreamResource.Mesh mesh = new Meshes(glQueue, resourceTable, command).build(id);
    copyIndices(glQueue, mesh);
    return mesh;
  }

  /** Brings the mesh's own indices up to date with the client's, if it has any. */
  static void copyIndices(StreamGlQueue glQueue, StreamResource.Mesh mesh) {
    SceneOverrides.BufferMesh drawn = mesh.drawn();
    VertexAttribute from = mesh.indices();
    VertexAttribute to = drawn.indices();
    if (from != null && to != null) {
      glQueue.run(
          gl ->
              glQueue
                  .clamp(gl)
                  .copy(
                      from.buffer(),
                      from.offset(),
                      to.buffer(),
                      drawn.count(),
                      drawn.vertexCount()));
    }
  }

  private StreamResource.Mesh build(long id) {
    checkCount("vertex_count", command.vertexCount());
    checkAppearance();
    VertexAttribute positions = vertices("positions", command.positions(), 3);
    VertexAttribute normals =
        command.normals() == null ? null : vertices("normals", command.normals(), 3);
    VertexAttribute colors =
        command.colors() == null ? null : vertices("colors", command.colors(), 4);
    VertexAttribute indices = indices();
    int count = indices == null ? command.vertexCount() : command.indexCount();
    glQueue.limits().check(Limit.TRIANGLES, count / command.mode().corners(), "triangles");
    long copyBytes = indices == null ? 0 : 4L * count;
    return resourceTable.add(
        id,
        copyBytes,
        () -> {
          VertexAttribute copy =
              indices == null
                  ? null
                  : new VertexAttribute(
                      glQueue.create(gl -> Buffer.create(gl, Buffer.Usage.DEVICE, copyBytes)),
                      0,
                      4);
          var drawn =
              new SceneOverrides.BufferMesh(
                  command.mode(),
                  positions,
                  normals,
                  colors,
                  copy,
                  command.vertexCount(),
                  count,
                  command.color(),
                  command.pointSize(),
                  command.boundsMin(),
                  command.boundsMax());
          return new StreamResource.Mesh(id, drawn, sources, indices);
        });
  }

  private void checkAppearance() {
    float[] color = command.color();
    if (color.length != 4 || !IntStream.range(0, 4).allMatch(i -> color[i] >= 0 && color[i] <= 1)) {
      throw Failure.invalid("color", Arrays.toString(color), "four numbers from 0 to 1");
    }
    if (!(command.pointSize() > 0 && command.pointSize() <= MAX_POINT_SIZE)) {
      throw Failure.invalid(
          "point_size", command.pointSize(), "more than 0, up to " + MAX_POINT_SIZE);
    }
    Point min = command.boundsMin();
    Point max = command.boundsMax();
    if (!isSpan(min.x(), max.x()) || !isSpan(min.y(), max.y()) || !isSpan(min.z(), max.z())) {
      throw Failure.invalid(
          "bounds", min + " to " + max, "a least and a greatest corner, up to 1e30");
    }
  }

  private static boolean isSpan(double min, double max) {
    return -1e30 <= min && min <= max && max <= 1e30;
  }

  private @Nullable VertexAttribute indices() {
    Command.BufferOffset start = command.indices();
    if (start == null) {
      if (command.indexCount() != 0) {
        throw Failure.invalid("index_count", command.indexCount(), "0, as there are no indices");
      }
      return null;
    }
    checkCount("index_count", command.indexCount());
    return locate("indices", start, 4, 4L * command.indexCount());
  }

  private VertexAttribute vertices(String field, Command.Attribute attribute, int floats) {
    int stride = attribute.stride() == 0 ? 4 * floats : attribute.stride();
    Bounds.checkNotNegative(field + ".stride", stride);
    if (stride % 4 != 0) {
      throw Failure.expected(Reason.MISALIGNED, field + ".stride", stride, "a multiple of 4");
    }
    if (stride > MAX_STRIDE) {
      throw Failure.invalid(field + ".stride", stride, "at most " + MAX_STRIDE);
    }
    return locate(
        field, attribute.start(), stride, (command.vertexCount() - 1L) * stride + 4L * floats);
  }

  private VertexAttribute locate(String field, Command.BufferOffset start, int stride, long bytes) {
    StreamResource.OwnedBuffer source = resourceTable.buffer(field, start);
    Bounds.checkRange(field, start.offset(), bytes, 4, source.size());
    sources.add(source);
    return new VertexAttribute(source.buffer(), start.offset(), stride);
  }

  private static void checkCount(String field, int count) {
    Bounds.checkNotNegative(field, count);
    if (count == 0) {
      throw Failure.invalid(field, count, "1 or more");
    }
  }
}
