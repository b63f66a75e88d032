package dev.framewire.client;

import dev.framewire.internal.Packet;
import io.grpc.CallOptions;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The channel to the servers, and the threads of asynchronous calls. Thread-safe. */
final class Connection implements AutoCloseable {
  /** The most asynchronous calls that run at once. Later ones are queued. */
  private static final int ASYNC_CALLS = 128;

  private static final int SEND_AHEAD_BYTES = 1 << 20;
  private static final long REFRESH_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private final ManagedChannel channel;
  private final String target;
  private final String token;
  private final OutageTracker outage;
  private final ByteBufferPool memory = new ByteBufferPool();
  private final ThreadPoolExecutor threads;
  private volatile long refreshed = System.nanoTime();

  /** Takes over the channel. An empty token is none. */
  Connection(ManagedChannel channel, String target, String token, OutageTracker outage) {
    this.channel = channel;
    this.target = target;
    this.token = token;
    this.outage = outage;
    threads =
        new ThreadPoolExecutor(
            ASYNC_CALLS,
            ASYNC_CALLS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              var thread = new Thread(task, "framewire-call");
              thread.setDaemon(true);
              return thread;
            });
    threads.allowCoreThreadTimeOut(true);
  }

  /** Starts one attempt. The method comes from {@link PacketMarshaller#wrap}. */
  <Q, R> Call<Q, R> start(
      MethodDescriptor<Packet<Q>, Packet<R>> method, Route route, @Nullable Deadline deadline) {
    if (System.nanoTime() - refreshed > REFRESH_NANOS) {
      refresh();
    }
    var headers = new Metadata();
    if (!token.isEmpty()) {
      headers.put(AUTHORIZATION, "Bearer " + token);
    }
    CallOptions options =
        CallOptions.DEFAULT
            .withDeadline(deadline)
            .withOnReadyThreshold(SEND_AHEAD_BYTES)
            .withOption(Route.KEY, route);
    return new Call<>(channel.newCall(method, options), headers, this);
  }

  /** Runs attempts until one returns, fails for good, or the backoff gives up. */
  <Q, R, T> T retry(
      MethodDescriptor<Packet<Q>, Packet<R>> method,
      Backoff backoff,
      Function<Call<Q, R>, T> attempt) {
    while (true) {
      FramewireException failure;
      try (Call<Q, R> call = start(method, backoff.route(), backoff.deadline())) {
        try {
          return attempt.apply(call);
        } catch (FramewireException e) {
          if (!call.failedWith(e)) {
            throw e;
          }
          failure = e;
        }
      }
      backoff.pause(failure);
    }
  }

  /** Runs blocking work on a thread of the client's. Completing the future early interrupts it. */
  <T> CompletableFuture<T> async(Supplier<T> work) {
    var call = new AsyncCall<>(work);
    try {
      threads.execute(call);
    } catch (RejectedExecutionException e) {
      call.fail(closed());
    }
    return call.future();
  }

  /** Looks for new replicas, and tries again at once those that could not be reached. */
  void refresh() {
    refreshed = System.nanoTime();
    channel.resetConnectBackoff();
  }

  FramewireException failure(Status status, Metadata trailers) {
    if (channel.isShutdown()) {
      return closed();
    } else if (status.getCode() == Status.Code.CANCELLED && Context.current().isCancelled()) {
      return FramewireException.of(Reason.CANCELLED, "the caller's gRPC context was cancelled");
    }
    return Errors.of(status, trailers, target);
  }

  OutageTracker outage() {
    return outage;
  }

  ByteBufferPool memory() {
    return memory;
  }

  @Override
  public void close() {
    GrpcChannels.close(channel);
    // Calls that still wait for a thread run, and fail at once on the closed channel.
    threads.shutdown();
    memory.clear();
  }

  private static FramewireException closed() {
    return FramewireException.of(Reason.CANCELLED, "the client is closed");
  }
}
