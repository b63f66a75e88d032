package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Primitive;

/**
 * How much a scene draws. A mesh counts once for each instance of it.
 *
 * @param elements triangles, lines and points
 */
public record DrawCounts(long triangles, long elements, long vertices, long instances) {
  static final DrawCounts NONE = new DrawCounts(0, 0, 0, 0);

  static DrawCounts of(Primitive primitive) {
    int elements = primitive.elementCount();
    return new DrawCounts(
        primitive.mode() == Primitive.Mode.TRIANGLES ? elements : 0,
        elements,
        primitive.vertexCount(),
        1);
  }

  DrawCounts plus(DrawCounts other) {
    return new DrawCounts(
        triangles + other.triangles,
        elements + other.elements,
        vertices + other.vertices,
        instances + other.instances);
  }
}
