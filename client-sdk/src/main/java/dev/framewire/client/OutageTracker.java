package dev.framewire.client;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tracks for how long no server has been reachable. All of a client's calls share it, so a long
 * batch against a dead farm waits once, and not once for each job. Thread-safe.
 */
final class OutageTracker {
  private static final Duration RETRY_TIMEOUT = Duration.ofSeconds(30);

  /** A cluster's DNS server may give the old replicas' addresses for 30 seconds more. */
  private static final Duration DNS_RETRY_TIMEOUT = Duration.ofSeconds(60);

  /** An address that has never answered is more likely wrong than restarting. */
  private static final Duration FIRST_RETRY_TIMEOUT = Duration.ofSeconds(1);

  /** Failures this far apart, with no attempt between them, are separate outages. */
  private static final long GAP_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final @Nullable Duration retryTimeout;
  private final Duration defaultTimeout;
  private boolean everAnswered;
  private boolean down;
  private long downSince;
  private long lastFailure;
  private long lastAnswer = System.nanoTime();

  OutageTracker(@Nullable Duration retryTimeout, boolean dnsName) {
    defaultTimeout = dnsName ? DNS_RETRY_TIMEOUT : RETRY_TIMEOUT;
    this.retryTimeout = retryTimeout;
  }

  /** A server has accepted a call. */
  synchronized void recordResponse() {
    recordOverload();
    lastAnswer = System.nanoTime();
  }

  /** A server is there, and works, but is too busy for a call. */
  synchronized void recordOverload() {
    everAnswered = true;
    down = false;
  }

  /** A server is there, though it may be of no use. */
  synchronized void recordServerSeen() {
    everAnswered = true;
  }

  /**
   * An attempt has reached no working server. Returns the nanoseconds for which that has been so.
   */
  synchronized long recordFailure() {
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

  /** How long a call is retried without progress. */
  synchronized long retryTimeoutNanos() {
    return TimeUnit.NANOSECONDS.convert(
        retryTimeout != null ? retryTimeout : everAnswered ? defaultTimeout : FIRST_RETRY_TIMEOUT);
  }
}
