package dev.framewire.client;

import dev.framewire.internal.Chunk;
import dev.framewire.v1.Command;
import dev.framewire.v1.Result;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A command whose result has not come. Only the stream's thread uses it once it has been sent. */
final class PendingCommand {
  /** A little under the longest buffer that a JVM makes. */
  private static final int MAX_BYTES = Integer.MAX_VALUE - 16;

  private final Command command;
  private final Receipt receipt;
  private final Attachments extra;
  private @Nullable ByteBuffer collected;
  private @Nullable RuntimeException failure;
  private boolean reading;

  /**
   * The parts of a command that are not in its protobuf message.
   *
   * @param pieces takes the bytes of a read; if null, they are collected
   * @param files those that the command names
   * @param nodes the names of an added object's nodes
   */
  record Attachments(
      List<? extends StreamResource> used,
      @Nullable Consumer<ByteBuffer> pieces,
      List<Asset> files,
      List<String> nodes) {
    Attachments(List<? extends StreamResource> used, @Nullable Consumer<ByteBuffer> pieces) {
      this(used, pieces, List.of(), List.of());
    }
  }

  PendingCommand(Command command, Receipt receipt, Attachments extra) {
    this.command = command;
    this.receipt = receipt;
    this.extra = extra;
  }

  static boolean creates(Command command) {
    return command.getKindCase().name().startsWith("CREATE_");
  }

  Command command() {
    return command;
  }

  Receipt receipt() {
    return receipt;
  }

  List<Asset> files() {
    return extra.files();
  }

  List<String> nodes() {
    return extra.nodes();
  }

  /** True if it creates or uses a resource, which another server would not have. */
  boolean needsResources() {
    return creates(command) || !extra.used().isEmpty();
  }

  /** True if the caller has seen a part of its bytes, so that it cannot be sent again. */
  boolean isPartlyRead() {
    return reading && extra.pieces() != null;
  }

  void startRead(long size, ByteBufferPool memory) {
    reading = true;
    if (extra.pieces() == null && size > MAX_BYTES) {
      failure =
          FramewireException.of(
              Reason.LIMIT_EXCEEDED, size + " bytes do not fit in one buffer: read them in pieces");
    } else if (extra.pieces() == null) {
      collected = memory.acquire((int) size);
    }
  }

  /** A consumer that throws fails its own read, and no more. */
  void take(Chunk chunk) {
    Consumer<ByteBuffer> pieces = extra.pieces();
    if (collected != null) {
      chunk.copyTo(collected);
    } else if (pieces != null && failure == null) {
      try {
        chunk.forEach(
            piece -> pieces.accept(piece.asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN)));
      } catch (RuntimeException e) {
        failure = e;
      }
    }
  }

  /** The bytes of a read that has succeeded. */
  ByteBuffer collected() {
    if (collected == null || collected.hasRemaining()) {
      throw Errors.protocol("a read was cut short");
    }
    return collected;
  }

  void complete(Result result) {
    if (result.getReasonValue() != 0) {
      fail(FramewireException.of(Errors.reason(result.getReason().name()), result.getMessage()));
    } else if (failure != null) {
      fail(failure);
    } else {
      receipt.result().complete(result);
    }
  }

  void fail(RuntimeException cause) {
    receipt.result().completeExceptionally(cause);
  }
}
