package dev.framewire.server.engine.cache;

/** A cached value that stays loaded until this is closed, from any thread. */
public final class Pinned<T> implements AutoCloseable {
  private final T value;
  private final Runnable release;

  public Pinned(T value, Runnable release) {
    this.value = value;
    this.release = release;
  }

  public T get() {
    return value;
  }

  @Override
  public void close() {
    release.run();
  }
}
