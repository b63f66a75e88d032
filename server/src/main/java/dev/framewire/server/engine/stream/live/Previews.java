package dev.framewire.server.engine.stream.live;

import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.transfer.Lease;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads a long drawing's picture now and then, at growing intervals. Thread-safe. */
final class Previews implements AutoCloseable {
  private static final long FIRST = TimeUnit.MILLISECONDS.toNanos(300);

  private final PreparedFrame frame;
  private final Runnable onReady;
  private long interval = FIRST;
  private long due = System.nanoTime() + FIRST;
  private @Nullable CompletableFuture<Lease> ready;
  private boolean closed;

  Previews(PreparedFrame frame, Runnable onReady) {
    this.frame = frame;
    this.onReady = onReady;
  }

  /** Runs on the worker. */
  void afterStep(Gl gl, Drawing drawing) {
    if (isDue() && drawing.hasPicture()) {
      offer(frame.readPreview(gl, drawing.picture()));
      onReady.run();
    }
  }

  synchronized boolean isReady() {
    return ready != null;
  }

  /** The caller owns the slot, if there is one. */
  synchronized @Nullable CompletableFuture<Lease> take() {
    CompletableFuture<Lease> taken = ready;
    ready = null;
    return taken;
  }

  @Override
  public synchronized void close() {
    closed = true;
    Optional.ofNullable(take()).ifPresent(slot -> slot.thenAccept(Lease::close));
  }

  private synchronized boolean isDue() {
    return !closed && ready == null && System.nanoTime() - due >= 0;
  }

  private synchronized void offer(CompletableFuture<Lease> slot) {
    ready = slot;
    interval *= 2;
    due = System.nanoTime() + interval;
    if (closed) {
      close();
    }
  }
}
