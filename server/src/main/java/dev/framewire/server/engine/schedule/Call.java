package dev.framewire.server.engine.schedule;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.TenantLane;
import dev.framewire.server.base.Ticker;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One admitted request. It is also the fair-queue lane of its tasks on every pool and GL thread.
 *
 * <p>A call has a thread of its own, which may block. Only that thread may call {@link #takeTurn};
 * everything else is thread-safe. A turn is the time for which a call holds one of the {@link
 * FairScheduler}'s slots.
 */
public final class Call implements TenantLane {
  private static final long TIME_SLICE = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long MAX_CLIENT_WAIT = TimeUnit.MILLISECONDS.toNanos(100);

  /**
   * This close to its deadline a call is not preempted, since queueing again could waste its work.
   */
  private static final long NEAR_DEADLINE = TimeUnit.SECONDS.toNanos(10);

  /** What a call does. */
  public enum Kind {
    CAPABILITIES,
    FIND_MISSING,
    UPLOAD,
    INSPECT,
    RENDER,
    /** It has no time limit, and needs a slot only to load scenes. */
    STREAM;

    boolean needsSlot() {
      return this == INSPECT || this == RENDER;
    }
  }

  private final Calls calls;
  private final Caller caller;
  private final Kind kind;
  private final String id;
  private final long allowedNanos;
  private final Cancellation cancellation = new Cancellation();
  private final Timings preparation = new Timings();
  private final Ticker ticker;
  private final long start;
  private final AtomicBoolean hasTurn = new AtomicBoolean();
  private final AtomicLong waitedForClient = new AtomicLong();
  private volatile long slotStart;
  private volatile long lastActive;
  private boolean scheduledBefore;

  Call(Calls calls, Caller caller, Kind kind, String id, @Nullable Duration deadline) {
    allowedNanos = deadline == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(deadline);
    this.calls = calls;
    this.caller = caller;
    this.kind = kind;
    this.id = id;
    ticker = calls.ticker();
    start = ticker.nanos();
    lastActive = start;
  }

  public Caller caller() {
    return caller;
  }

  @Override
  public String tenant() {
    return caller.tenant();
  }

  public Kind kind() {
    return kind;
  }

  /** The request id of the logs. It is safe in a header. */
  public String id() {
    return id;
  }

  /** Cancelled when the client goes, when time runs out, and when the call ends. */
  public Cancellation cancellation() {
    return cancellation;
  }

  public Limits limits() {
    return calls.limits();
  }

  /** The clock for scheduling and pacing decisions. */
  public Ticker ticker() {
    return ticker;
  }

  public Observer observer() {
    return calls.observer();
  }

  /** Time in the queue and in imports that no frame has been charged with yet. */
  public Timings preparation() {
    return preparation;
  }

  /**
   * Starts the call's thread. An admitted call must be run, once.
   *
   * @param ended gets null or the failure, on that thread, when the call no longer counts as open
   */
  public void run(Runnable work, Consumer<@Nullable Failure> ended) {
    calls.run(this, work, ended);
  }

  /**
   * Waits for a scheduling slot, which heavy work needs, unless the call holds one. A long call
   * does this between frames, and goes to the back of the queue once its time slice is used up.
   */
  public void takeTurn() {
    FairScheduler scheduler = calls.turns();
    long now = ticker.nanos();
    boolean yields = hasTurn.get();
    if (yields
        && (scheduler.waiting() == 0
            || now - slotStart < TIME_SLICE
            || nanosLeft() < NEAR_DEADLINE)) {
      return;
    }
    boolean first = !scheduledBefore;
    endTurn();
    FairScheduler.Ticket ticket = scheduler.request(caller, !first && !yields);
    try {
      if (first && !ticket.granted().isDone()) {
        ticket
            .granted()
            .completeOnTimeout(false, limits().get(Limit.QUEUE_SECONDS), TimeUnit.SECONDS);
      }
      if (!cancellation.await(ticket.granted())) {
        throw new Failure(
            Reason.OVERLOADED,
            "the server is busy: no turn came within --" + Limit.QUEUE_SECONDS.flag());
      }
    } catch (Failure e) {
      scheduler.withdraw(ticket);
      throw e;
    }
    scheduledBefore = true;
    slotStart = ticker.nanos();
    preparation.add(Stage.QUEUE, slotStart - now);
    waitedForClient.set(0);
    hasTurn.set(true);
  }

  public boolean hasTurn() {
    return hasTurn.get();
  }

  /** Releases the call's scheduling slot, if it holds one. */
  public void endTurn() {
    if (hasTurn.compareAndSet(true, false)) {
      calls.turns().release(ticker.nanos() - slotStart);
    }
  }

  /** Records time spent waiting for the client. A call whose client is slow loses its slot. */
  public void waitedForClient(long nanos) {
    if (waitedForClient.addAndGet(nanos) > MAX_CLIENT_WAIT) {
      endTurn();
    }
  }

  /** Notes that a message has come or gone. A stopping server ends quiet streams first. */
  public void noteActivity() {
    lastActive = ticker.nanos();
  }

  /** The time since the last message in either direction. */
  public long quietNanos() {
    return ticker.nanos() - lastActive;
  }

  /** The time left until the client's deadline. */
  long nanosLeft() {
    return allowedNanos - ageNanos();
  }

  long ageNanos() {
    return ticker.nanos() - start;
  }
}
