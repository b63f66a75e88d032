package dev.framewire.internal;

import io.grpc.HasByteBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * Received bytes that still lie in the transport's buffers. One thread at a time reads it, once.
 */
public final class Chunk implements AutoCloseable {
  private static final ThreadLocal<byte[]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[64 << 10]);

  private final InputStream stream;
  private int remaining;

  /** Takes over a stream that holds at least {@code length} bytes. */
  public Chunk(InputStream stream, int length) {
    this.stream = stream;
    remaining = length;
  }

  public int remaining() {
    return remaining;
  }

  /** Moves as many bytes as fit, and advances the destination's position. */
  public void copyTo(ByteBuffer destination) {
    drain(Math.min(remaining, destination.remaining()), destination::put);
  }

  /** Shows all the remaining bytes, piece by piece. A piece is valid only during its call. */
  public void forEach(Consumer<ByteBuffer> reader) {
    drain(remaining, reader);
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void drain(int count, Consumer<ByteBuffer> reader) {
    try {
      for (int left = count; left > 0; ) {
        int taken = next(left, reader);
        left -= taken;
        remaining -= taken;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int next(int max, Consumer<ByteBuffer> reader) throws IOException {
    ByteBuffer direct =
        stream instanceof HasByteBuffer buffers && buffers.byteBufferSupported()
            ? buffers.getByteBuffer()
            : null;
    if (direct != null && direct.hasRemaining()) {
      int length = Math.min(max, direct.remaining());
      reader.accept(direct.slice(direct.position(), length));
      stream.skipNBytes(length);
      return length;
    }
    byte[] scratch = SCRATCH.get();
    int length = stream.read(scratch, 0, Math.min(max, scratch.length));
    if (length <= 0) {
      throw new IOException("the message is shorter than its data field");
    }
    reader.accept(ByteBuffer.wrap(scratch, 0, length));
    return length;
  }
}
