package dev.framewire.server.importer.assimp;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.process.ChildTask;
import java.nio.ByteBuffer;
import java.util.List;

/** Decodes Draco streams in an importer process. */
public record DracoDecoder(List<Encoded> streams) implements ChildTask<DracoDecoder.Result> {
  /** An attribute to decode: its unique id in the stream, and its number of components. */
  public record Attribute(int id, int width) {}

  /** A stream, and the counts that its glTF accessors state. */
  public record Encoded(ByteBuffer bytes, int vertices, int corners, List<Attribute> attributes) {}

  /** The triangles, and an array for each attribute that was asked for, in the stream's order. */
  public record Decoded(int[] indices, List<float[]> attributes) {}

  /** One item for each stream. */
  public record Result(List<Decoded> streams) {}

  @Override
  public Class<Result> resultType() {
    return Result.class;
  }

  @Override
  public Result run(Budget budget) {
    return new Result(streams.stream().map(stream -> AssimpDraco.decode(stream, budget)).toList());
  }
}
