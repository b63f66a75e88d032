package dev.framewire.client;

import io.grpc.Deadline;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Decides whether and when one call is tried again. One thread at a time uses it. */
final class Backoff {
  private static final long FIRST_NANOS = TimeUnit.MILLISECONDS.toNanos(25);
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(2);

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

  /** The call has got somewhere, so its next failure is a first one. */
  void reset() {
    step = 0;
  }

  /** Returns when it is time for the next attempt, or throws if there is to be none. */
  void pause(FramewireException failure) {
    if (!(failure instanceof FramewireException.Unavailable unavailable)) {
      throw failure;
    }
    if (step == 0) {
      failingSince = System.nanoTime();
    }
    step = Math.min(LONGEST_NANOS, Math.max(FIRST_NANOS, 2 * step));
    long waited = waited(unavailable);
    long patience = connection.outage().patienceNanos();
    long asked = TimeUnit.NANOSECONDS.convert(unavailable.retryDelay());
    if (waited >= patience || asked > patience) {
      throw failure;
    }
    // The delay that a replica asks for holds for that replica alone.
    boolean elsewhere = route.avoidLast(Math.max(asked, step));
    long delay = (elsewhere ? 0 : asked) + ThreadLocalRandom.current().nextLong(step / 2, step);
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
    Outage outage = connection.outage();
    long failing = System.nanoTime() - failingSince;
    if (failure.reason() == Reason.OVERLOADED) {
      outage.noteRefusal();
      // While the client's other calls are served, this one only waits for its turn.
      return Math.min(failing, outage.nanosSinceAnswer());
    }
    // Only an error of the transport has a cause. Without one, a server has spoken.
    if (failure.getCause() == null) {
      outage.noteServer();
    }
    return Math.max(failing, outage.noteFailure());
  }
}
