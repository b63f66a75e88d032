package dev.framewire.internal;

import java.nio.ByteBuffer;

/**
 * One message of a stream. Every streamed message type has {@code bytes data = 1} for bulk bytes,
 * which travel as a {@link Chunk} so that they never pass through the Java heap.
 */
public sealed interface Packet<M> {
  /** The most bytes in one {@code data} message. */
  int MAX_DATA = 1 << 20;

  /** If this is received data that fits into the buffer, copies and frees it, and returns true. */
  default boolean moveInto(ByteBuffer destination) {
    if (!(this instanceof Data<M> data) || data.chunk().remaining() > destination.remaining()) {
      return false;
    }
    try (Chunk chunk = data.chunk()) {
      chunk.copyTo(destination);
    }
    return true;
  }

  /** Any message but {@code data}. */
  record Message<M>(M message) implements Packet<M> {}

  /** A {@code data} message that has arrived. The receiver closes the chunk. */
  record Data<M>(Chunk chunk) implements Packet<M> {}

  /**
   * A {@code data} message to send, of the buffer's remaining bytes. A server's call has copied
   * them when its send returns. A client's call may read them later, if it has no connection yet.
   */
  record Bytes<M>(ByteBuffer bytes) implements Packet<M> {}
}
