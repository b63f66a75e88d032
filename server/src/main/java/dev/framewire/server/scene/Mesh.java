package dev.framewire.server.scene;

import java.util.List;

/**
 * Primitives that move together.
 *
 * @param weights the default weight of each morph target
 */
public record Mesh(String name, List<Primitive> primitives, float[] weights) {
  public Mesh withPrimitives(List<Primitive> others) {
    return new Mesh(name, others, weights);
  }
}
