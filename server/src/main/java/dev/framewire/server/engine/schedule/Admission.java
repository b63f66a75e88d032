package dev.framewire.server.engine.schedule;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Overloaded;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Waits;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Admission control: accepts or refuses a call without blocking, and tracks the open calls. A
 * tenant or connection may hold only a multiple of the capacity that is still free, so none can
 * fill the server. Thread-safe.
 */
public final class Admission {
  private static final long MIN_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long MAX_RETRY_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** Alone, a connection may fill 3/4 of the queue, and a tenant 7/8. */
  private static final int CONNECTION_SHARE = 3;

  private static final int TENANT_SHARE = 7;

  private final Limits limits;
  private final FairScheduler scheduler;
  private final Set<Call> jobs = new HashSet<>();
  private final Set<Call> streams = new HashSet<>();
  private volatile boolean closed;

  Admission(Limits limits, FairScheduler scheduler) {
    this.limits = limits;
    this.scheduler = scheduler;
  }

  /** Counts the call as open, or throws the refusal. */
  synchronized void admit(Call call) {
    if (closed) {
      throw new Failure(Reason.UNAVAILABLE, "the server is stopping");
    }
    if (call.kind() == Call.Kind.STREAM) {
      if (!hasRoom(streams, call.caller(), 1, limits.get(Limit.STREAMS))) {
        throw full(streams, "render streams", Limit.STREAMS, MAX_RETRY_NANOS);
      }
      streams.add(call);
      return;
    }
    long wait = scheduler.expectedWaitNanos(call.caller());
    if (!hasRoom(
        jobs, call.caller(), scheduler.count(), scheduler.count() + limits.get(Limit.QUEUE))) {
      throw full(jobs, "calls", Limit.QUEUE, wait);
    }
    // Refuse a call that would probably miss its deadline. The wait is only an estimate, so it
    // may use half of what the deadline leaves after the work itself.
    long spare = Math.max(0, call.nanosLeft() - scheduler.meanSlotNanos());
    long maxWait = Math.min(TimeUnit.SECONDS.toNanos(limits.get(Limit.QUEUE_SECONDS)), spare / 2);
    if (call.kind().needsSlot() && wait > maxWait) {
      throw new Overloaded(
          "the server is busy: the call would wait about " + wait / 1_000_000 + " ms for its turn",
          retryDelay(wait));
    }
    jobs.add(call);
  }

  synchronized void remove(Call call) {
    jobs.remove(call);
    streams.remove(call);
    notifyAll();
  }

  public synchronized int jobs() {
    return jobs.size();
  }

  public synchronized int streams() {
    return streams.size();
  }

  public boolean isClosed() {
    return closed;
  }

  /** Refuses all calls from now on. */
  synchronized void close() {
    closed = true;
  }

  synchronized List<Call> open() {
    return Stream.concat(jobs.stream(), streams.stream()).toList();
  }

  /** Waits a little for a call to end. Returns true if none is open. */
  synchronized boolean awaitEmpty(long millis) {
    if (jobs.size() + streams.size() > 0) {
      Waits.on(this, millis);
    }
    return jobs.size() + streams.size() == 0;
  }

  private static boolean hasRoom(Set<Call> open, Caller caller, int granted, long capacity) {
    long free = Math.min(capacity, Integer.MAX_VALUE) - open.size();
    int ofTenant = 0;
    int ofConnection = 0;
    for (Call call : open) {
      if (call.caller().fairnessKey().equals(caller.fairnessKey())) {
        ofTenant++;
        ofConnection += call.caller().connection().equals(caller.connection()) ? 1 : 0;
      }
    }
    return free > 0
        && ofTenant < granted + TENANT_SHARE * free
        && ofConnection < granted + CONNECTION_SHARE * free;
  }

  private Overloaded full(Set<Call> open, String what, Limit limit, long waitNanos) {
    return new Overloaded(
        "the server is busy with "
            + open.size()
            + " "
            + what
            + ", and this client has its share of --"
            + limit.flag()
            + " "
            + limits.get(limit),
        retryDelay(waitNanos));
  }

  private static Duration retryDelay(long waitNanos) {
    return Duration.ofNanos(Math.max(MIN_RETRY_NANOS, Math.min(MAX_RETRY_NANOS, waitNanos / 2)));
  }
}
