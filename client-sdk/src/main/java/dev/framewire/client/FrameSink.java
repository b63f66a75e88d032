package dev.framewire.client;

import dev.framewire.internal.Chunk;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Takes the bytes of one frame as they arrive. Closing it drops a frame that is not finished. */
interface FrameSink extends AutoCloseable {
  void write(Chunk chunk);

  /** The finished bytes, which then no longer belong to the sink. */
  FrameBytes finish();

  @Override
  void close();

  /** Collects a frame in memory. */
  final class ToMemory implements FrameSink {
    private static final int MAX_BYTES = Integer.MAX_VALUE - 8;

    private final ByteBufferPool memory;
    private ByteBuffer buffer;
    private boolean finished;

    /** The size is 0 if it is not known beforehand. */
    ToMemory(ByteBufferPool memory, long size) {
      this.memory = memory;
      buffer = memory.acquire(fit(size));
    }

    /** Where the next bytes go, as long as they fit. */
    ByteBuffer buffer() {
      return buffer;
    }

    @Override
    public void write(Chunk chunk) {
      if (chunk.remaining() > buffer.remaining()) {
        int needed = fit((long) buffer.position() + chunk.remaining());
        int doubled = (int) Math.min(MAX_BYTES, 2L * buffer.position());
        buffer = ByteBuffer.allocate(Math.max(needed, doubled)).put(buffer.flip());
      }
      chunk.copyTo(buffer);
    }

    @Override
    public FrameBytes finish() {
      finished = true;
      return new FrameBytes.InMemory(buffer.flip(), memory);
    }

    @Override
    public void close() {
      if (!finished) {
        finished = true;
        memory.release(buffer);
      }
    }

    private static int fit(long size) {
      if (size < 0 || size > MAX_BYTES) {
        throw FramewireException.of(
            Reason.LIMIT_EXCEEDED,
            "the frame is too large for one buffer; use renderTo, which writes to a file");
      }
      return (int) size;
    }
  }

  /** Streams a frame to a file. */
  final class ToFile implements FrameSink {
    private final Path path;
    private final AtomicFile file;

    ToFile(Path path) {
      this.path = path;
      file = new AtomicFile(path);
    }

    @Override
    public void write(Chunk chunk) {
      chunk.forEach(file::write);
    }

    @Override
    public FrameBytes finish() {
      file.commit();
      return new FrameBytes.InFile(path);
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
