package dev.framewire.server.importer;

import java.nio.ByteBuffer;
import java.util.List;

/** Decodes Draco streams. */
interface DracoDecoder {
  /** An attribute to decode: its unique id in the stream, and its number of components. */
  record Attribute(int id, int width) {}

  /** A stream, and the counts that its glTF accessors promise. */
  record Encoded(ByteBuffer bytes, int vertices, int corners, List<Attribute> attributes) {}

  /** The triangles, and an array for each attribute that was asked for, in the stream's order. */
  record Decoded(int[] indices, List<float[]> attributes) {}

  /** One result for each stream. */
  List<Decoded> decode(List<Encoded> streams);
}
