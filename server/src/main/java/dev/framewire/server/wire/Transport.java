package dev.framewire.server.wire;

import dev.framewire.internal.Packet;

/** The connection under a {@link BlockingCall}. Its methods never block. */
public interface Transport<R> {
  /** Lets one more packet arrive. */
  void request();

  /** False while enough is waiting to go out. {@link BlockingCall#writable} says when that ends. */
  boolean isWritable();

  /** Sends a packet, and copies its bytes before it returns. One thread at a time calls this. */
  void write(Packet<R> packet);
}
