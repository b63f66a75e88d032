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
  private final IntList positions;
  private final IntList texCoords;
  private final IntList details;
  private final IntList indices;

  /** By position, its first vertex plus one. Most corners are found here, with no hashing. */
  private int[] firsts = new int[0];

  // The other vertices, and the highest position among them that lay past the end of that array.
  private final TripleIndex others;
  private final IntList otherVertices;
  private int highestUnlisted = -1;

  public Corners(Budget budget) {
    this.budget = budget;
    budget.reserve(1, 512);
    positions = new IntList(budget);
    texCoords = new IntList(budget);
    details = new IntList(budget);
    indices = new IntList(budget);
    others = new TripleIndex(0, budget);
    otherVertices = new IntList(budget);
  }

  public void add(int position, int texCoord, int detail) {
    budget.poll(indices.size());
    int first = position < firsts.length ? firsts[position] - 1 : -1;
    boolean same = first >= 0 && texCoords.get(first) == texCoord && details.get(first) == detail;
    indices.add(same ? first : find(position, texCoord, detail));
  }

  private int find(int position, int texCoord, int detail) {
    // A small part of a large file must not pay for an array over all the file's positions.
    if (position >= firsts.length && position < indices.size() * 4L) {
      int[] larger = budget.ints(position * 3L / 2 + 16);
      System.arraycopy(firsts, 0, larger, 0, firsts.length);
      budget.release(firsts.length, Integer.BYTES);
      firsts = larger;
    }
    boolean listed = position < firsts.length;
    boolean free = listed && firsts[position] == 0;
    int vertex = positions.size();
    if (!free || position <= highestUnlisted) {
      int number = others.add(position, texCoord, detail);
      if (number == otherVertices.size()) {
        otherVertices.add(vertex);
      }
      vertex = otherVertices.get(number);
      highestUnlisted = listed ? highestUnlisted : Math.max(highestUnlisted, position);
    }
    if (vertex == positions.size()) {
      positions.add(position);
      texCoords.add(texCoord);
      details.add(detail);
    }
    if (free) {
      firsts[position] = vertex + 1;
    }
    return vertex;
  }

  /** Ends the adding. */
  public Vertices finish() {
    others.close();
    budget.release(firsts.length, Integer.BYTES);
    firsts = new int[0];
    return new Vertices(
        positions.toArray(), texCoords.toArray(), details.toArray(), indices.toArray());
  }
}
