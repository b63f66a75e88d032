package dev.framewire.server.gl;

/** Tells when the device has finished the commands before it. Used on the thread that made it. */
public interface Fence extends AutoCloseable {
  /**
   * Never blocks.
   *
   * @throws DeviceLost if the fence can never be signalled
   */
  boolean isSignalled();

  @Override
  void close();
}
