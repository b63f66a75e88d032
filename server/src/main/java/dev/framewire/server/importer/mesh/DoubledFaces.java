package dev.framewire.server.importer.mesh;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.scene.Primitive;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/**
 * Finds triangles that lie back to back with others. The two sides may be triangulated differently,
 * so a triangle counts if, at each of its corners, a triangle that faces the other way overlaps it.
 */
public final class DoubledFaces {
  /** Loose enough for the two triangulations of a quad that is not quite flat. */
  private static final float OPPOSITE_COSINE = -0.9f;

  /** Corners at one point are compared in pairs, with at most this many others each. */
  private static final int MAX_COMPARISONS = 256;

  private final List<Primitive> parts;
  private final Budget budget;
  private final float[] normal = new float[3];

  // For each candidate: its part, its number there, its normal, and its corners' positions.
  private final IntList owners;
  private final IntList numbers;
  private final FloatList normals;
  private final FloatList corners;

  /**
   * The doubled triangles of one primitive.
   *
   * @param withItself true if it holds both sides of some face
   */
  public record Found(BitSet triangles, boolean withItself) {}

  private DoubledFaces(List<Primitive> parts, Budget budget) {
    this.parts = parts;
    this.budget = budget;
    owners = new IntList(budget);
    numbers = new IntList(budget);
    normals = new FloatList(budget);
    corners = new FloatList(budget);
  }

  /** One result for each of some triangle primitives that share a coordinate system. */
  public static List<Found> find(List<Primitive> parts, Budget budget) {
    var search = new DoubledFaces(parts, budget);
    search.gatherCandidates();
    return search.compareCandidates();
  }

  /**
   * A quick filter that leaves next to nothing of an ordinary mesh. Each position is hashed to a
   * bucket, which notes the axis directions in which the triangles there face.
   */
  private void gatherCandidates() {
    long vertices = parts.stream().mapToLong(Primitive::vertexCount).sum();
    int size = (int) Math.min(1 << 28, Long.highestOneBit(vertices + 1) * 16);
    long scratch = size + vertices * 2 + parts.stream().mapToLong(Primitive::elementCount).sum();
    budget.reserve(scratch, 1);
    var buckets = new byte[size];
    List<byte[]> opposites = parts.stream().map(part -> noteDirections(part, buckets)).toList();
    for (int p = 0; p < parts.size(); p++) {
      Primitive part = parts.get(p);
      var facing = new byte[part.vertexCount()];
      for (int vertex = 0; vertex < facing.length; vertex++) {
        facing[vertex] = buckets[bucket(part, vertex, size)];
      }
      byte[] opposite = opposites.get(p);
      for (int triangle = 0; triangle < opposite.length; triangle++) {
        int shared = opposite[triangle];
        for (int c = 0; c < 3; c++) {
          shared &= facing[Indices.vertex(part, triangle * 3 + c)];
        }
        if (shared != 0) {
          addCandidate(p, triangle);
        }
      }
    }
    budget.release(scratch, 1);
  }

  /** Returns, for each triangle, the bit of the direction that its twin would have. */
  private byte[] noteDirections(Primitive part, byte[] buckets) {
    var facing = new byte[part.vertexCount()];
    var opposite = new byte[part.elementCount()];
    for (int triangle = 0; triangle < opposite.length; triangle++) {
      budget.poll(triangle);
      Triangles.normal(part, triangle, normal);
      int directions = 0;
      float longest = 0;
      for (int axis = 0; axis < 3; axis++) {
        float length = Math.abs(normal[axis]);
        int bit = axis * 2 + (normal[axis] < 0 ? 1 : 0);
        directions |= length > 0.3f ? 1 << bit : 0;
        if (length > longest) {
          longest = length;
          opposite[triangle] = (byte) (1 << (bit ^ 1));
        }
      }
      for (int c = 0; c < 3; c++) {
        facing[Indices.vertex(part, triangle * 3 + c)] |= (byte) directions;
      }
    }
    for (int vertex = 0; vertex < facing.length; vertex++) {
      buckets[bucket(part, vertex, buckets.length)] |= facing[vertex];
    }
    return opposite;
  }

  private static int bucket(Primitive part, int vertex, int size) {
    return (int) Triangles.hash(part.positions(), vertex) & (size - 1);
  }

  private void addCandidate(int owner, int triangle) {
    Primitive part = parts.get(owner);
    owners.add(owner);
    numbers.add(triangle);
    Triangles.normal(part, triangle, normal);
    normals.add(normal[0], normal[1], normal[2]);
    for (int i = 0; i < 9; i++) {

      corners.add(part.positions()[Indices.vertex(part, triangle * 3 + i / 3) * 3 + i % 3]);
    }
  }

  private List<Found> compareCandidates() {
    int count = corners.size() / 3;
    int[] points = budget.ints(count);
    int[] last = budget.ints(count);
    int[] previous = budget.ints(count);
    Arrays.fill(last, -1);
    try (var distinct = new TripleIndex(count / 4, budget)) {
      for (int corner = 0; corner < count; corner++) {
        points[corner] =
            distinct.addPoint(
                corners.get(corner * 3), corners.get(corner * 3 + 1), corners.get(corner * 3 + 2));
        previous[corner] = last[points[corner]];
        last[points[corner]] = corner;
      }
    }
    List<BitSet> doubled = parts.stream().map(part -> new BitSet()).toList();
    var withItself = new BitSet();
    for (int candidate = 0; candidate < owners.size(); candidate++) {
      budget.poll(candidate);
      int twin = 0;
      for (int corner = candidate * 3; twin >= 0 && corner < candidate * 3 + 3; corner++) {
        twin = findOverlap(corner, last[points[corner]], previous);
      }
      int owner = owners.get(candidate);
      if (twin >= 0) {
        doubled.get(owner).set(numbers.get(candidate));
        withItself.set(owner, withItself.get(owner) || owners.get(twin / 3) == owner);
      }
    }
    budget.release(count * 3L, Integer.BYTES);
    return IntStream.range(0, parts.size())
        .mapToObj(p -> new Found(doubled.get(p), withItself.get(p)))
        .toList();
  }

  /**
   * A corner, from a linked list, that faces the other way and covers this one's bisector; or -1.
   */
  private int findOverlap(int corner, int first, int[] previous) {
    Vector3d facing = vector(normals, corner / 3);
    Vector3d bisector = edge(corner, 1).add(edge(corner, 2)).normalize();
    int other = first;
    for (int tried = 0; other >= 0 && tried < MAX_COMPARISONS; tried++, other = previous[other]) {
      Vector3d back = vector(normals, other / 3);
      if (back.dot(facing) < OPPOSITE_COSINE
          && edge(other, 1).cross(bisector).dot(back) > -1e-6
          && edge(other, 2).cross(bisector).dot(back) < 1e-6) {
        return other;
      }
    }
    return -1;
  }

  /** The unit vector from a corner to the next one, or to the one after that. */
  private Vector3d edge(int corner, int step) {
    return vector(corners, corner / 3 * 3 + (corner + step) % 3)
        .sub(vector(corners, corner))
        .normalize();
  }

  private static Vector3d vector(FloatList list, int index) {
    return new Vector3d(list.get(index * 3), list.get(index * 3 + 1), list.get(index * 3 + 2));
  }
}
