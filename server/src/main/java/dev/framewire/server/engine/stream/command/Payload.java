package dev.framewire.server.engine.stream.command;

import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/** The bytes that follow a command. The call's thread reads them, once, and may block. */
public interface Payload {
  long size();

  /** Fills the destination's remaining space with the next bytes. */
  void read(ByteBuffer destination);

  void skip(long count);

  /** As many zeros as a reader wants. */
  static Payload zeros(long size) {
    return new Payload() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public void read(ByteBuffer destination) {
        MemoryUtil.memSet(destination, 0);
      }

      @Override
      public void skip(long count) {}
    };
  }
}
