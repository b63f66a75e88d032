package dev.framewire.server.gl;

/**
 * A handle with one owner, who closes it. Its methods need a current context of its share group. A
 * closed handle throws, so it can never reach an object that has taken over its GL name.
 */
public abstract class GlObject implements AutoCloseable {
  private final ObjectCounter counter;
  private final int name;
  private final long bytes;
  private volatile boolean closed;

  GlObject(Gl gl, int name, long bytes) {
    counter = gl.counter();
    this.name = name;
    this.bytes = bytes;
    counter.add(1, bytes);
  }

  /** The estimated device memory. Any thread may ask. */
  public final long bytes() {
    return bytes;
  }

  @Override
  public final void close() {
    if (!closed) {
      delete(name);
      closed = true;
      counter.add(-1, -bytes);
    }
  }

  final int name() {
    if (closed) {
      throw new IllegalStateException(getClass().getSimpleName() + " is closed");
    }
    return name;
  }

  abstract void delete(int glName);
}
