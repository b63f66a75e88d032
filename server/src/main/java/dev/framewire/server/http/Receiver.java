package dev.framewire.server.http;

/** What a connection gives its input to. Every method runs on the connection's thread. */
interface Receiver {
  /** False holds the input back, until {@link Connection#resume}. */
  boolean wantsInput();

  /** Takes a message. The connection releases it afterwards. */
  void read(Object message);

  /** The socket may have room again. */
  void writable();

  /** The connection has closed. */
  void closed();
}
