package dev.framewire.server.importer.stl;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.io.Parallel;
import dev.framewire.server.importer.mesh.TripleIndex;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Finds the distinct positions of a binary STL. Blocks of faces are welded in parallel, each in a
 * table that fits the CPU's cache. A point whose faces close around it within one block needs no
 * more, so only those at the blocks' borders reach the whole file's table.
 */
final class StlWelder {
  private static final int BLOCK_FACES = 32_768;
  private static final int FACE_SHORTS = BinaryStl.FACE_BYTES / Short.BYTES;
  private static final int NEGATIVE_ZERO = Float.floatToRawIntBits(-0f);

  private final short[] block;
  private final TripleIndex points;

  /** For each point, a hash of the edges that leave it less one of those that arrive. */
  private final int[] openness;

  /** The points whose openness is not zero. */
  private final int[] border;

  private final int[] borderNumbers;
  private final int[] numbers;
  private int borderCount;
  private int first;
  private int count;

  private StlWelder(int faces, Budget budget) {
    budget.reserve(faces, BinaryStl.FACE_BYTES);
    block = new short[faces * FACE_SHORTS];
    points = new TripleIndex(faces, budget);
    openness = budget.ints(faces * 3L);
    border = budget.ints(faces * 9L);
    borderNumbers = budget.ints(faces * 3L);
    numbers = budget.ints(faces * 3L);
  }

  /** Fills in three indices for each face, and returns the positions. */
  static float[] weld(ByteBuffer bytes, int[] indices, Budget budget) {
    int faces = indices.length / 3;
    var blocks = new StlWelder[Math.min(Parallel.WIDTH, faces / BLOCK_FACES + 1)];
    Arrays.setAll(blocks, i -> new StlWelder(Math.min(faces, BLOCK_FACES), budget));
    // A closed surface has about half as many points as faces.
    var positions = new FloatList(3 * (faces / 2L + faces / 64), budget);
    var borderVertices = new IntList(budget);
    try (var borders = new TripleIndex(faces / 8, budget)) {
      for (int done = 0; done < faces; done += blocks.length * BLOCK_FACES) {
        budget.cancellation().check();
        int start = done;
        Parallel.forEach(
            blocks.length, i -> blocks[i].weldBlock(bytes, start + i * BLOCK_FACES, indices));
        for (StlWelder block : blocks) {
          block.merge(borders, borderVertices, positions, indices);
        }
      }
      return positions.toArray();
    }
  }

  private void weldBlock(ByteBuffer bytes, int firstFace, int[] indices) {
    first = firstFace;
    count = Math.max(0, Math.min(BLOCK_FACES, indices.length / 3 - first));
    Arrays.fill(openness, 0, points.size(), 0);
    points.clear();
    borderCount = 0;
    if (count == 0) {
      return;
    }
    // A face's 50 bytes leave its floats aligned to 2 only, so they are copied out as shorts.
    int length = count * BinaryStl.FACE_BYTES - 14;
    Bytes.slice(bytes, BinaryStl.corners(first), length)
        .asShortBuffer()
        .get(block, 0, length / Short.BYTES);
    for (int face = 0; face < count; face++) {
      for (int c = 0; c < 3; c++) {
        int at = face * FACE_SHORTS + c * 6;
        indices[(first + face) * 3 + c] = points.add(bits(at), bits(at + 2), bits(at + 4));
      }
    }
    findBorder(indices);
  }

  private void findBorder(int[] indices) {
    for (int at = first * 3; at < (first + count) * 3; at += 3) {
      int a = scatter(indices[at]);
      int b = scatter(indices[at + 1]);
      int c = scatter(indices[at + 2]);
      openness[indices[at]] += b - c;
      openness[indices[at + 1]] += c - a;
      openness[indices[at + 2]] += a - b;
    }
    for (int point = 0; point < points.size(); point++) {
      for (int axis = 0; axis < 3; axis++) {
        border[3 * borderCount + axis] = points.get(point, axis);
      }
      borderCount += openness[point] == 0 ? 0 : 1;
    }
  }

  private static int scatter(int point) {
    long mixed = (point + 1) * 0x9e3779b97f4a7c15L;
    return (int) (((mixed ^ (mixed >>> 32)) * 0xd6e8feb86659fd93L) >>> 32);
  }

  private int bits(int at) {
    int bits = (block[at] & 0xffff) | block[at + 1] << 16;
    return bits == NEGATIVE_ZERO ? 0 : bits;
  }

  /** {@code borderVertices} has the vertex of each point in {@code borders}. */
  private void merge(
      TripleIndex borders, IntList borderVertices, FloatList positions, int[] indices) {
    borders.addAll(border, borderCount, borderNumbers, 0);
    int next = 0;
    for (int point = 0; point < points.size(); point++) {
      int number = openness[point] == 0 ? -1 : borderNumbers[next++];
      if (number >= 0 && number < borderVertices.size()) {
        numbers[point] = borderVertices.get(number);
        continue;
      }
      numbers[point] = positions.size() / 3;
      positions.add(coordinate(point, 0), coordinate(point, 1), coordinate(point, 2));
      if (number >= 0) {
        borderVertices.add(numbers[point]);
      }
    }
    for (int corner = first * 3; corner < (first + count) * 3; corner++) {
      indices[corner] = numbers[indices[corner]];
    }
  }

  private float coordinate(int point, int axis) {
    return Float.intBitsToFloat(points.get(point, axis));
  }
}
