package dev.framewire.server.wire;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.Packet;
import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.stream.command.Payload;
import dev.framewire.v1.OpenStreamRequest;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The {@code data} messages of one command, read straight from the transport's buffers. The call's
 * thread uses it. A client that breaks the order of messages ends its stream.
 */
final class IncomingData implements Payload, AutoCloseable {
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(16 << 10));

  private final BlockingCall<OpenStreamRequest, ?> messages;
  private final LongConsumer acknowledge;
  private final long size;
  private long unreceived;
  private long unread;
  private @Nullable Chunk chunk;

  IncomingData(BlockingCall<OpenStreamRequest, ?> messages, long size, LongConsumer acknowledge) {
    if (size < 0) {
      throw Failure.invalid("data_size", Long.toUnsignedString(size), "less than 2^63");
    }
    this.messages = messages;
    this.acknowledge = acknowledge;
    this.size = size;
    unreceived = size;
    unread = size;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(ByteBuffer destination) {
    unread -= destination.remaining();
    while (destination.hasRemaining()) {
      readSome(destination);
    }
  }

  @Override
  public void skip(long count) {
    for (long left = count; left > 0; ) {
      ByteBuffer scratch = SCRATCH.get().clear();
      int some = (int) Math.min(left, scratch.capacity());
      read(scratch.limit(some));
      left -= some;
    }
  }

  /** Skips the unread bytes: those of a refused command, or those past the end of a layout. */
  void skipRest() {
    skip(unread);
  }

  @Override
  public void close() {
    if (chunk != null) {
      chunk.close();
      chunk = null;
    }
  }

  /** Copies from the next chunk, unless the transport fills the destination by itself. */
  private void readSome(ByteBuffer destination) {
    try {
      while (chunk == null || chunk.remaining() == 0) {
        close();
        unreceived -= destination.remaining() <= unreceived ? messages.fill(destination) : 0;
        if (!destination.hasRemaining()) {
          return;
        }
        receive();
      }
      chunk.copyTo(destination);
    } catch (Failure e) {
      // End the whole stream. Otherwise only this command would be reported as failed.
      messages.call().cancellation().cancel(e);
      throw e;
    }
  }

  private void receive() {
    Packet<OpenStreamRequest> packet = messages.receive();
    if (packet instanceof Packet.Data<OpenStreamRequest> data) {
      chunk = data.chunk();
      unreceived -= chunk.remaining();
    } else if (packet instanceof Packet.Message<OpenStreamRequest> next
        && next.message().hasAck()) {
      acknowledge.accept(next.message().getAck().getFrames());
      return;
    }
    if (chunk == null || unreceived < 0) {
      throw Failure.invalid(
          "data", (size - unreceived) + " bytes", size + ", the command's data_size");
    }
  }
}
