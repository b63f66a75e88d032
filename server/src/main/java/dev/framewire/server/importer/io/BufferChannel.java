package dev.framewire.server.importer.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A shared buffer as a channel to read, with a cap on how much is read. */
final class BufferChannel implements SeekableByteChannel {
  private final ByteBuffer bytes;
  private long position;
  private long allowed = Long.MAX_VALUE;

  BufferChannel(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /** Makes reads fail once this many more bytes have been read. */
  void allow(long count) {
    allowed = count;
  }

  boolean isExhausted() {
    return allowed < 0;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    if (position >= bytes.limit()) {
      return -1;
    }
    int count = (int) Math.min(target.remaining(), bytes.limit() - position);
    allowed -= count;
    if (isExhausted()) {
      throw new IOException("read past the allowance");
    }
    target.put(bytes.slice((int) position, count));
    position += count;
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long newPosition) throws IOException {
    if (newPosition < 0) {
      throw new IOException("negative position");
    }
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return bytes.limit();
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void close() {}
}
