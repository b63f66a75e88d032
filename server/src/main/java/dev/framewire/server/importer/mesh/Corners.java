package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.IntList;

/**
 * The corners of one primitive, in a format that indexes each attribute on its own. A corner is a
 * position, a texture coordinate, and a detail: a normal or a colour.
 */
public final class Corners {
  /** The distinct corners, as indices into the file's attributes, and the primitive's indices. */
  public record Vertices(int[] positions, int[] texCoords, int[] details, int[] indices) {}

  private final Budget budget;
  private final TripleIndex distinct;
  private final IntList indices;

  public Corners(Budget budget) {
    this.budget = budget;
    budget.reserve(1, 256);
    distinct = new TripleIndex(0, budget);
    indices = new IntList(budget);
  }

  public void add(int position, int texCoord, int detail) {
    budget.poll(indices.size());
    indices.add(distinct.add(position, texCoord, detail));
  }

  /** Ends the adding. */
  public Vertices finish() {
    try (distinct) {
      return new Vertices(
          distinct.column(0), distinct.column(1), distinct.column(2), indices.toArray());
    }
  }
}
