package dev.framewire.client;

import dev.framewire.v1.Result;
import java.util.concurrent.CompletableFuture;

/** A command that has been sent. There is no need to wait for it before the next. Thread-safe. */
public final class Receipt {
  private final CommandLog log;
  private final long number;
  private final CompletableFuture<Result> result = new CompletableFuture<>();
  private volatile boolean watched;

  Receipt(CommandLog log, long number) {
    this.log = log;
    this.number = number;
  }

  /** A frame whose {@link StreamFrame#command} is this or more shows the command. */
  public long number() {
    return number;
  }

  /**
   * Waits until the command has taken effect.
   *
   * @throws FramewireException if it was refused, which changes nothing, or if the stream has
   *     failed
   */
  public void await() {
    log.await(watch());
  }

  /** Completes, on the stream's thread, when {@link #await} would return or throw. */
  public CompletableFuture<Receipt> toFuture() {
    return watch().thenApply(done -> this);
  }

  /** The result. The caller now reports a refusal, and {@link CommandLog#sync} does not. */
  CompletableFuture<Result> watch() {
    watched = true;
    return result;
  }

  CompletableFuture<Result> result() {
    return result;
  }

  boolean isWatched() {
    return watched;
  }
}
