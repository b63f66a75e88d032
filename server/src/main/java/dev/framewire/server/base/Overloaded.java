package dev.framewire.server.base;

import java.time.Duration;

/** A refusal that tells the client when to try again. */
public final class Overloaded extends Failure {
  private static final long serialVersionUID = 1;

  private final Duration retryDelay;

  public Overloaded(String message, Duration retryDelay) {
    super(Reason.OVERLOADED, message);
    this.retryDelay = retryDelay;
  }

  public Duration retryDelay() {
    return retryDelay;
  }
}
