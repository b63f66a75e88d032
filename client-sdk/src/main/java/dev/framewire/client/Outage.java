package dev.framewire.client;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What all the calls of one client know about whether any server is there. With one clock for all,
 * a long batch against a dead farm waits once, and not once for each job. Thread-safe.
 */
final class Outage {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** An address that has never answered is more likely wrong than restarting. */
  private static final Duration FIRST_PATIENCE = Duration.ofSeconds(1);

  /** Failures this far apart, with no attempt between them, are separate outages. */
  private static final long GAP_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final @Nullable Duration chosenPatience;
  private boolean everAnswered;
  private boolean down;
  private long downSince;
  private long lastFailure;
  private long lastAnswer = System.nanoTime();

  Outage(@Nullable Duration patience) {
    chosenPatience = patience;
  }

  /** A server has accepted a call. */
  synchronized void noteAnswer() {
    noteRefusal();
    lastAnswer = System.nanoTime();
  }

  /** A server is there, and works, but is too busy for a call. */
  synchronized void noteRefusal() {
    everAnswered = true;
    down = false;
  }

  /** A server is there, though it may be of no use. */
  synchronized void noteServer() {
    everAnswered = true;
  }

  /**
   * An attempt has reached no working server. Returns the nanoseconds for which that has been so.
   */
  synchronized long noteFailure() {
    long now = System.nanoTime();
    if (!down || now - lastFailure > GAP_NANOS) {
      down = true;
      downSince = now;
    }
    lastFailure = now;
    return now - downSince;
  }

  synchronized long nanosSinceAnswer() {
    return System.nanoTime() - lastAnswer;
  }

  /** For how long to go on trying. */
  synchronized long patienceNanos() {
    return TimeUnit.NANOSECONDS.convert(
        chosenPatience != null ? chosenPatience : everAnswered ? PATIENCE : FIRST_PATIENCE);
  }
}
