package dev.framewire.internal;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.grpc.Detachable;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.Marshaller;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads and writes ordinary protobuf, but keeps {@code data} messages out of the heap. */
public final class PacketMarshaller<M extends Message> implements Marshaller<Packet<M>> {
  /** Field 1, length-delimited. */
  private static final int DATA_TAG = 0x0A;

  private static final int MAX_HEADER_BYTES = 6;

  private final Marshaller<M> messages;
  private final @Nullable FieldDescriptor dataField;

  private PacketMarshaller(Marshaller<M> messages) {
    this.messages = messages;
    M prototype =
        requireNonNull(((MethodDescriptor.PrototypeMarshaller<M>) messages).getMessagePrototype());
    FieldDescriptor first = prototype.getDescriptorForType().findFieldByNumber(1);
    dataField = first != null && first.getType() == FieldDescriptor.Type.BYTES ? first : null;
  }

  /** The same method on the wire, with packets for its messages. */
  public static <Q extends Message, R extends Message> MethodDescriptor<Packet<Q>, Packet<R>> wrap(
      MethodDescriptor<Q, R> method) {
    return method.toBuilder(
            new PacketMarshaller<>(method.getRequestMarshaller()),
            new PacketMarshaller<>(method.getResponseMarshaller()))
        .build();
  }

  @Override
  public InputStream stream(Packet<M> packet) {
    if (packet instanceof Packet.Message<M> message) {
      return messages.stream(message.message());
    }
    return new DataStream(((Packet.Bytes<M>) packet).bytes());
  }

  @Override
  public Packet<M> parse(InputStream stream) {
    try {
      if (dataField != null
          && stream instanceof Detachable detachable
          && stream instanceof KnownLength
          && stream.markSupported()) {
        stream.mark(MAX_HEADER_BYTES);
        if (stream.read() == DATA_TAG) {
          int first = stream.read();
          if (first >= 0 && CodedInputStream.readRawVarint32(first, stream) == stream.available()) {
            int length = stream.available();
            return new Packet.Data<>(new Chunk(detachable.detach(), length));
          }
        }
        stream.reset();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packet(messages.parse(stream));
  }

  /** For a compressed message, or data with unknown fields beside it. */
  private Packet<M> packet(M message) {
    if (dataField != null && message.hasField(dataField)) {
      var data = (ByteString) message.getField(dataField);
      return new Packet.Data<>(new Chunk(data.newInput(), data.size()));
    }
    return new Packet.Message<>(message);
  }

  /** The encoding of a {@code data} message. */
  private static final class DataStream extends InputStream implements KnownLength, Drainable {
    /** Small enough to stay in the processor's cache on its way to the transport's buffer. */
    private static final ThreadLocal<byte[]> SCRATCH =
        ThreadLocal.withInitial(() -> new byte[32 << 10]);

    private final ByteBuffer header;
    private final ByteBuffer body;

    DataStream(ByteBuffer bytes) {
      body = bytes.duplicate();
      byte[] start = new byte[1 + CodedOutputStream.computeUInt32SizeNoTag(body.remaining())];
      try {
        CodedOutputStream out = CodedOutputStream.newInstance(start);
        out.writeUInt32NoTag(DATA_TAG);
        out.writeUInt32NoTag(body.remaining());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      header = ByteBuffer.wrap(start);
    }

    @Override
    public int available() {
      return header.remaining() + body.remaining();
    }

    @Override
    public int read() {
      return available() == 0 ? -1 : current().get() & 0xFF;
    }

    @Override
    public int read(byte[] destination, int offset, int length) {
      if (available() == 0) {
        return -1;
      }
      int count = Math.min(length, current().remaining());
      current().get(destination, offset, count);
      return count;
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      int total = available();
      byte[] scratch = SCRATCH.get();
      while (available() > 0) {
        target.write(scratch, 0, read(scratch, 0, scratch.length));
      }
      return total;
    }

    private ByteBuffer current() {
      return header.hasRemaining() ? header : body;
    }
  }
}
