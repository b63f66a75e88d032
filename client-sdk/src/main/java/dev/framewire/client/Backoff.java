package dev.framewire.client;

import io.grpc.Deadline;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Decides whether and when one call is tried again. One thread at a time uses it. */
final class Backoff {
  private static final long INITIAL_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(25);
  private static final long MAX_DELAY_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Connection connection;
  private final Route route;
  private final @Nullable Deadline deadline;
  private long step;
  private long failingSince;

  Backoff(Connection connection, Route route, @Nullable Deadline deadline) {
    this.connection = connection;
    this.route = route;
    this.deadline = deadline;
  }

  Route route() {
    return route;
  }

  @Nullable Deadline deadline() {
    return deadline;
  }

  /** The call has made progress, so the backoff starts again from its initial delay. */
  void reset() {
    step = 0;
  }

  /** Returns when it is time for the next attempt, or throws if there is to be none. */
  void pause(FramewireException failure) {
    if (!(failure instanceof FramewireException.Unavailable unavailable)
        || failure.reason() == Reason.SOURCE_FAILED) {
      throw failure;
    }
    if (step == 0) {
      failingSince = System.nanoTime();
    }
    step = Math.min(MAX_DELAY_NANOS, Math.max(INITIAL_DELAY_NANOS, 2 * step));
    long waited = waited(unavailable);
    long retryTimeout = connection.outage().retryTimeoutNanos();
    long serverDelay = TimeUnit.NANOSECONDS.convert(unavailable.retryDelay());
    if (waited >= retryTimeout || serverDelay > retryTimeout) {
      throw failure;
    }
    // The delay that a replica asks for holds for that replica alone.
    boolean elsewhere = route.avoidLast(Math.max(serverDelay, step));
    long delay =
        (elsewhere ? 0 : serverDelay) + ThreadLocalRandom.current().nextLong(step / 2, step);
    boolean late = deadline != null && deadline.timeRemaining(TimeUnit.NANOSECONDS) <= delay;
    if (late) {
      throw FramewireException.of(
          Reason.DEADLINE_EXCEEDED,
          "no time is left for another attempt: " + failure.getMessage(),
          failure);
    }
    if (failure.reason() == Reason.UNAVAILABLE) {
      connection.refresh();
    }
    try {
      TimeUnit.NANOSECONDS.sleep(delay);
    } catch (InterruptedException e) {
      throw Errors.interrupted(e);
    }
  }

  private long waited(FramewireException.Unavailable failure) {
    OutageTracker outage = connection.outage();
    long failing = System.nanoTime() - failingSince;
    if (failure.reason() == Reason.OVERLOADED) {
      outage.recordOverload();
      // The timeout does not run out while the client's other calls are being served.
      return Math.min(failing, outage.nanosSinceAnswer());
    }
    // Only transport errors have a cause, so this status came from a server.
    if (failure.getCause() == null) {
      outage.recordServerSeen();
    }
    return Math.max(failing, outage.recordFailure());
  }
}
