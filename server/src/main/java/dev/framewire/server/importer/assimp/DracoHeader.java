package dev.framewire.server.importer.assimp;

import dev.framewire.server.importer.io.Bytes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * Reads the number of faces from the start of a Draco stream, as its bitstream specification lays
 * it out.
 */
final class DracoHeader {
  private static final int METADATA_FLAG = 0x8000;
  private static final int MAX_METADATA_DEPTH = 64;

  private final ByteBuffer in;

  private DracoHeader(ByteBuffer stream) {
    in = Bytes.view(stream);
  }

  /** -1 if the stream is no mesh, or its header cannot be read. */
  static long faces(ByteBuffer stream) {
    try {
      return Bytes.matches(stream, 0, "DRACO") ? new DracoHeader(stream).readFaces() : -1;
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      return -1;
    }
  }

  private long readFaces() {
    in.position(5);
    int version = in.get() * 10 + in.get();
    boolean mesh = in.get() == 1;
    boolean edgebreaker = in.get() == 1;
    if ((in.getShort() & METADATA_FLAG) != 0) {
      for (long left = varint(); left > 0; left--) {
        varint();
        skipMetadata(0);
      }
      skipMetadata(0);
    }
    if (!mesh || version < 20) {
      return -1;
    }
    if (!edgebreaker) {
      return version < 22 ? Integer.toUnsignedLong(in.getInt()) : varint();
    }
    // The kind of traversal and one or two counts of vertices come first.
    in.get();
    varint();
    if (version < 22) {
      varint();
    }
    return varint();
  }

  private void skipMetadata(int depth) {
    if (depth > MAX_METADATA_DEPTH) {
      throw new IllegalArgumentException("metadata nested too deeply");
    }
    for (long entries = varint(); entries > 0; entries--) {
      skip(in.get() & 0xff);
      skip(varint());
    }
    for (long children = varint(); children > 0; children--) {
      skip(in.get() & 0xff);
      skipMetadata(depth + 1);
    }
  }

  private void skip(long count) {
    in.position((int) Math.min(Integer.MAX_VALUE, in.position() + count));
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; shift < 35; shift += 7) {
      int next = in.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        break;
      }
    }
    return value;
  }
}
