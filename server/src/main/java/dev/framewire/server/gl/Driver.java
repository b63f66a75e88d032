package dev.framewire.server.gl;

/**
 * The points at which a driver's behaviour varies. llvmpipe finishes every command at once and
 * never fails, so tests stand in here to be as slow and as fragile as a GPU. Called on GL threads.
 */
public interface Driver {
  /** The driver as it is. */
  Driver REAL = new Driver() {};

  /** Sees each fence that follows commands which write the first bytes of a pack buffer. */
  default Fence packFence(Gl gl, Fence fence, Buffer written, long bytes) {
    return fence;
  }

  /** Sees each fence that follows commands which read the first bytes of an unpack buffer. */
  default Fence unpackFence(Gl gl, Fence fence, Buffer read, long bytes) {
    return fence;
  }

  /** Sees what {@code glGetError} says after an allocation. */
  default int allocationError(int error, long bytes) {
    return error;
  }

  /** Sees what {@code glGetError} says after other commands. */
  default int commandError(int error) {
    return error;
  }

  /** Runs before an ordinary mapping, which is where GL waits for a buffer's commands. */
  default void beforeSynchronizedMap(Buffer buffer) {}

  /** Sees whether the context was reset. */
  default boolean isLost(boolean lost) {
    return lost;
  }

  /** Sees whether an extension is offered. */
  default boolean offers(String extension) {
    return true;
  }
}
