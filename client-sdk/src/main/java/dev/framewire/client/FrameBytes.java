package dev.framewire.client;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Where the bytes of a finished frame are. */
sealed interface FrameBytes {
  /** A read-only buffer with a position of its own. */
  ByteBuffer read();

  void release();

  record InMemory(ByteBuffer buffer, ByteBufferPool memory) implements FrameBytes {
    @Override
    public ByteBuffer read() {
      return buffer.slice().asReadOnlyBuffer();
    }

    @Override
    public void release() {
      memory.release(buffer);
    }
  }

  record InFile(Path file) implements FrameBytes {
    @Override
    public ByteBuffer read() {
      try (FileChannel in = FileChannel.open(file)) {
        return in.map(FileChannel.MapMode.READ_ONLY, 0, in.size());
      } catch (IOException e) {
        throw Errors.unreadable(file, e);
      }
    }

    @Override
    public void release() {}
  }
}
