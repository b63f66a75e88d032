package dev.framewire.server.engine.schedule;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One admitted request of a client. It is also the lane of its tasks on every pool and GL thread.
 *
 * <p>A call has a thread of its own, which may block. That thread takes turns; everything else is
 * thread-safe.
 */
public final class Call {
  private static final long SLICE = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long CLIENT_PATIENCE = TimeUnit.MILLISECONDS.toNanos(100);

  /** With less time left, a call keeps its turn: another wait could waste what it has done. */
  private static final long HURRY = TimeUnit.SECONDS.toNanos(10);

  /** What a call does. */
  public enum Kind {
    CAPABILITIES,
    FIND_MISSING,
    UPLOAD,
    INSPECT,
    RENDER,
    /** It has no time limit, and needs turns only to load scenes. */
    STREAM;

    boolean needsTurns() {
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
  private final long start = System.nanoTime();
  private final AtomicBoolean hasTurn = new AtomicBoolean();
  private final AtomicLong waitedForClient = new AtomicLong();
  private volatile long turnStart;
  private volatile long lastActive = start;

  Call(Calls calls, Caller caller, Kind kind, String id, @Nullable Duration deadline) {
    allowedNanos = deadline == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(deadline);
    this.calls = calls;
    this.caller = caller;
    this.kind = kind;
    this.id = id;
  }

  public Caller caller() {
    return caller;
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
   * Waits for a turn to do heavy work, unless the call has one. A long call does this between
   * frames, and goes to the back of the queue when it has had its slice.
   */
  public void takeTurn() {
    FairScheduler turns = calls.turns();
    long now = System.nanoTime();
    boolean yields = hasTurn.get();
    if (yields && (turns.waiting() == 0 || now - turnStart < SLICE || nanosLeft() < HURRY)) {
      return;
    }
    boolean first = turnStart == 0;
    endTurn();
    FairScheduler.Ticket ticket = turns.request(caller, !first && !yields);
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
      turns.withdraw(ticket);
      throw e;
    }
    preparation.addSince(Stage.QUEUE, now);
    turnStart = System.nanoTime();
    waitedForClient.set(0);
    hasTurn.set(true);
  }

  public boolean hasTurn() {
    return hasTurn.get();
  }

  /** Gives the turn to another call. Does nothing without one. */
  public void endTurn() {
    if (hasTurn.compareAndSet(true, false)) {
      calls.turns().release(System.nanoTime() - turnStart);
    }
  }

  /** Notes a wait for the client. A call whose client is slow loses its turn. */
  public void waitedForClient(long nanos) {
    if (waitedForClient.addAndGet(nanos) > CLIENT_PATIENCE) {
      endTurn();
    }
  }

  /** Notes that a message has come or gone. A stopping server ends quiet streams first. */
  public void noteActivity() {
    lastActive = System.nanoTime();
  }

  /** The time since the last message in either direction. */
  public long quietNanos() {
    return System.nanoTime() - lastActive;
  }

  /** Until the client's deadline. */
  long nanosLeft() {
    return allowedNanos - ageNanos();
  }

  long ageNanos() {
    return System.nanoTime() - start;
  }
}
