package dev.framewire.server.engine;

/** A cached value that stays loaded until this is closed, from any thread. */
public final class Held<T> implements AutoCloseable {
  private final T value;
  private final Runnable release;

  Held(T value, Runnable release) {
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
