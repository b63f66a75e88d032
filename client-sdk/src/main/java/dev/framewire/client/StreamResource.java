package dev.framewire.client;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Something that a {@link RenderStream} has made on its server. It counts against the stream's
 * budget until it is closed or the stream ends. Thread-safe.
 */
public sealed class StreamResource implements AutoCloseable
    permits StreamTexture, StreamBuffer, StreamShader {
  private final CommandLog log;
  private final Receipt created;
  private final AtomicBoolean closed = new AtomicBoolean();

  StreamResource(CommandLog log, Receipt created) {
    this.log = log;
    this.created = created;
  }

  /** The command that made it. If that was refused, so is each command that uses it. */
  public final Receipt created() {
    return created;
  }

  /**
   * Deletes it, unless it is gone already. A material gets its own texture back, and a layer or a
   * mesh that used it shows nothing.
   */
  @Override
  public final void close() {
    if (closed.compareAndSet(false, true)) {
      log.delete(this);
    }
  }

  final long id() {
    return created.number();
  }

  final CommandLog log() {
    return log;
  }
}
