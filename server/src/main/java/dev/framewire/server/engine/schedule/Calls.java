package dev.framewire.server.engine.schedule;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Threads;
import dev.framewire.server.base.Ticker;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Starts calls, gives each a thread and a time limit, and logs how it ended. Thread-safe. */
public final class Calls {
  private static final Logger LOG = LoggerFactory.getLogger(Calls.class);
  private static final Pattern SAFE_ID = Pattern.compile("[A-Za-z0-9._-]{1,64}");
  private static final long QUIET_STREAM = TimeUnit.SECONDS.toNanos(2);

  private final Limits limits;
  private final Observer observer;
  private final Ticker ticker;
  private final FairScheduler scheduler;
  private final Admission admission;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("call"));
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, Threads.named("timer"));

  public Calls(Limits limits, Observer observer) {
    this(limits, observer, Ticker.SYSTEM);
  }

  public Calls(Limits limits, Observer observer, Ticker ticker) {
    this.ticker = ticker;
    this.limits = limits;
    this.observer = observer;
    scheduler = new FairScheduler((int) Math.min(1 << 16, limits.get(Limit.JOBS)), ticker);
    admission = new Admission(limits, scheduler);
    timer.setRemoveOnCancelPolicy(true);
  }

  /** The client's request id if it is harmless, else a new one. */
  public static String requestId(@Nullable String offered) {
    return offered != null && SAFE_ID.matcher(offered).matches()
        ? offered
        : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  }

  /**
   * Admits a call, or throws the refusal. Never blocks.
   *
   * @param id from {@link #requestId}
   * @param deadline the time that the client allows, if it has said. Its transport enforces that.
   */
  public Call admit(Caller caller, Call.Kind kind, String id, @Nullable Duration deadline) {
    var call = new Call(this, caller, kind, id, deadline);
    admission.admit(call);
    return call;
  }

  /** Counts and logs a request that was refused before it ran. */
  public void refused(String id, Failure failure) {
    observer.failed(failure.reason());
    LOG.debug("request {} was refused: {}", id, failure.getMessage());
  }

  /** For quick tasks only. */
  public ScheduledExecutorService timer() {
    return timer;
  }

  Ticker ticker() {
    return ticker;
  }

  Limits limits() {
    return limits;
  }

  Observer observer() {
    return observer;
  }

  public FairScheduler turns() {
    return scheduler;
  }

  public Admission admission() {
    return admission;
  }

  /** A call for the server's own work. It runs on the caller's thread, and bypasses admission. */
  public Call internal() {
    return new Call(this, Caller.SELF, Call.Kind.RENDER, "self", null);
  }

  void run(Call call, Runnable work, Consumer<@Nullable Failure> ended) {
    try {
      threads.execute(() -> ended.accept(serve(call, work)));
    } catch (RejectedExecutionException | OutOfMemoryError e) {
      admission.remove(call);
      ended.accept(new Failure(Reason.UNAVAILABLE, "the server cannot start a thread", e));
    }
  }

  /** Refuses new calls, and lets open ones end within the grace period. */
  public void drain(Duration grace) {
    admission.close();
    var stopping = new Failure(Reason.UNAVAILABLE, "the server is stopping");
    long start = ticker.nanos();
    long overtime = grace.plusSeconds(2).toNanos();
    while (!admission.awaitEmpty(20) && ticker.nanos() - start < overtime) {
      boolean late = ticker.nanos() - start >= grace.toNanos();
      for (Call call : admission.open()) {
        if (late || (call.kind() == Call.Kind.STREAM && call.quietNanos() > QUIET_STREAM)) {
          call.cancellation().cancel(stopping);
        }
      }
    }
  }

  public void close() {
    threads.shutdown();
    timer.shutdownNow();
  }

  private @Nullable Failure serve(Call call, Runnable work) {
    MDC.put("request", call.id());
    Failure failure = null;
    Future<?> limit = null;
    try {
      limit = call.kind() == Call.Kind.STREAM ? null : limitTime(call);
      work.run();
    } catch (RuntimeException | Error e) {
      failure = Failure.of(e);
    } finally {
      if (limit != null) {
        limit.cancel(false);
      }
      call.cancellation().cancel(new Failure(Reason.CANCELLED, "the call has ended"));
      call.endTurn();
      admission.remove(call);
    }
    report(call, failure);
    MDC.clear();
    return failure;
  }

  private Future<?> limitTime(Call call) {
    long seconds = limits.get(Limit.REQUEST_SECONDS);
    String message =
        "the call took over " + seconds + " s, the server's --" + Limit.REQUEST_SECONDS.flag();
    return timer.schedule(
        () -> call.cancellation().cancel(new Failure(Reason.DEADLINE_EXCEEDED, message)),
        seconds,
        TimeUnit.SECONDS);
  }

  private void report(Call call, @Nullable Failure failure) {
    long nanos = call.ageNanos();
    observer.callEnded(call.kind(), nanos);
    String what = call.kind().name().toLowerCase(Locale.ROOT) + " from " + call.caller().host();
    long millis = nanos / 1_000_000;
    if (failure == null) {
      LOG.info("{} took {} ms", what, millis);
      return;
    }
    observer.failed(failure.reason());
    if (failure.reason() == Reason.INTERNAL) {
      LOG.error("{} failed after {} ms", what, millis, failure);
    } else {
      LOG.info(
          "{} failed after {} ms: {}: {}", what, millis, failure.reason(), failure.getMessage());
    }
  }
}
