package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.v1.BufferOffset;
import dev.framewire.v1.Command;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pixels on the device that can be read, as they are after the commands so far. Immutable. A read
 * returns at once, and its future completes on the stream's thread.
 */
public abstract sealed class PixelSource permits Texels, FramePixels {
  private final CommandLog log;
  private final List<StreamResource> used;

  PixelSource(CommandLog log, List<StreamResource> used) {
    this.log = log;
    this.used = used;
  }

  /** Reads into memory. */
  public final CompletableFuture<Readback> read() {
    return log.read(command(null), used);
  }

  /**
   * Reads piece by piece, so that a read of any size needs little memory. A piece may end anywhere
   * in a row, and is valid only during its call, which is on the stream's thread.
   */
  public final CompletableFuture<Timings> read(Consumer<ByteBuffer> pieces) {
    return log.read(command(null), used, requireNonNull(pieces));
  }

  /** Packs into a buffer on the device, and leaves the bytes that the layout skips as they are. */
  public final Receipt readInto(StreamBuffer buffer, long offset) {
    return log.send(
        command(buffer.at(offset)), Stream.concat(used.stream(), Stream.of(buffer)).toList());
  }

  final CommandLog log() {
    return log;
  }

  abstract Command.Builder command(@Nullable BufferOffset destination);
}
