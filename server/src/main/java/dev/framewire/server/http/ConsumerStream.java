package dev.framewire.server.http;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Gives what is written to a consumer, which must not keep the buffer. */
final class ConsumerStream extends OutputStream {
  private final Consumer<ByteBuffer> consumer;

  ConsumerStream(Consumer<ByteBuffer> consumer) {
    this.consumer = consumer;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    consumer.accept(ByteBuffer.wrap(bytes, offset, length));
  }
}
