package dev.framewire.server.importer.stl;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Parallel;
import dev.framewire.server.importer.mesh.TripleIndex;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Finds the distinct positions of a binary STL. Blocks of faces are welded in parallel, each in a
 * table that fits the CPU's cache, so only about a sixth of the corners reach the whole file's
 * table.
 */
final class StlWelder {
  private static final int BLOCK_FACES = 8192;
  private static final int FACE_SHORTS = BinaryStl.FACE_BYTES / Short.BYTES;
  private static final int NEGATIVE_ZERO = Float.floatToRawIntBits(-0f);

  private final short[] block;
  private final TripleIndex points;
  private final int[] numbers;
  private int first;
  private int count;

  private StlWelder(int faces, Budget budget) {
    budget.reserve(faces, BinaryStl.FACE_BYTES);
    block = new short[faces * FACE_SHORTS];
    points = new TripleIndex(faces, budget);
    numbers = budget.ints(faces * 3L);
  }

  /** Fills in three indices for each face, and returns the positions. */
  static float[] weld(ByteBuffer bytes, int[] indices, Budget budget) {
    int faces = indices.length / 3;
    var blocks = new StlWelder[Math.min(Parallel.WIDTH * 4, faces / BLOCK_FACES + 1)];
    Arrays.setAll(blocks, i -> new StlWelder(Math.min(faces, BLOCK_FACES), budget));
    try (var all = new TripleIndex(faces / 2, budget)) {
      for (int done = 0; done < faces; done += blocks.length * BLOCK_FACES) {
        budget.cancellation().check();
        int start = done;
        Parallel.forEach(
            blocks.length, i -> blocks[i].weldBlock(bytes, start + i * BLOCK_FACES, indices));
        for (StlWelder block : blocks) {
          block.merge(all, indices);
        }
      }
      return all.points();
    }
  }

  private void weldBlock(ByteBuffer bytes, int firstFace, int[] indices) {
    first = firstFace;
    count = Math.max(0, Math.min(BLOCK_FACES, indices.length / 3 - first));
    points.clear();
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
  }

  private int bits(int at) {
    int bits = (block[at] & 0xffff) | block[at + 1] << 16;
    return bits == NEGATIVE_ZERO ? 0 : bits;
  }

  private void merge(TripleIndex all, int[] indices) {
    all.addAll(points, numbers);
    for (int corner = first * 3; corner < (first + count) * 3; corner++) {
      indices[corner] = numbers[indices[corner]];
    }
  }
}
