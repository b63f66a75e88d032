package dev.framewire.client;

import dev.framewire.v1.BufferOffset;
import dev.framewire.v1.Command;
import dev.framewire.v1.CopyBuffer;
import dev.framewire.v1.ReadBuffer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Bytes on the device, which start as zeros. Any buffer serves for pixels, vertices and indices.
 */
public final class StreamBuffer extends StreamResource {
  StreamBuffer(CommandLog log, Receipt created) {
    super(log, created);
  }

  /** Writes the remaining bytes, as {@link Texels#write} does. Numbers are little-endian. */
  public Receipt write(long offset, ByteBuffer bytes) {
    return log().write(Command.newBuilder().setWriteBuffer(at(offset)), this, bytes);
  }

  /** Reads a range. The future completes on the stream's thread. */
  public CompletableFuture<Readback> read(long offset, long size) {
    return log()
        .read(
            Command.newBuilder()
                .setReadBuffer(ReadBuffer.newBuilder().setSource(at(offset)).setSize(size)),
            List.of(this));
  }

  /** Copies on the device. Within one buffer, the ranges may not overlap. */
  public Receipt copyTo(long offset, StreamBuffer destination, long destinationOffset, long size) {
    var copy =
        CopyBuffer.newBuilder()
            .setSource(at(offset))
            .setDestination(destination.at(destinationOffset))
            .setSize(size);
    return log().send(Command.newBuilder().setCopyBuffer(copy), List.of(this, destination));
  }

  BufferOffset at(long offset) {
    return BufferOffset.newBuilder().setBuffer(id()).setOffset(offset).build();
  }
}
