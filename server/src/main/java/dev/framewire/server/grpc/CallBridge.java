package dev.framewire.server.grpc;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.Lz4Codec;
import dev.framewire.internal.Packet;
import dev.framewire.server.access.Identity;
import dev.framewire.server.access.Tokens;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Caller;
import dev.framewire.server.engine.schedule.Calls;
import dev.framewire.server.wire.BlockingCall;
import dev.framewire.server.wire.Transport;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Admits gRPC calls of one method, and joins each to a {@link BlockingCall}. Everything here runs
 * on Netty's threads and never blocks; the body runs on the call's own thread.
 */
final class CallBridge<Q, R> implements ServerCallHandler<Packet<Q>, Packet<R>> {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private static final Metadata.Key<String> REQUEST_ID =
      Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);

  /** With gRPC's 32 KiB, the socket would run dry between two chunks. */
  private static final int READY_THRESHOLD = 1 << 20;

  private final Calls calls;
  private final Tokens tokens;
  private final Call.Kind kind;
  private final BiConsumer<Identity, BlockingCall<Q, R>> body;

  CallBridge(
      Calls calls, Tokens tokens, Call.Kind kind, BiConsumer<Identity, BlockingCall<Q, R>> body) {
    this.calls = calls;
    this.tokens = tokens;
    this.kind = kind;
    this.body = body;
  }

  @Override
  public ServerCall.Listener<Packet<Q>> startCall(
      ServerCall<Packet<Q>, Packet<R>> grpc, Metadata headers) {
    String id = Calls.requestId(headers.get(REQUEST_ID));
    Deadline deadline = Context.current().getDeadline();
    Identity identity;
    Call call;
    try {
      Duration left =
          deadline == null
              ? null
              : Duration.ofMillis(deadline.timeRemaining(TimeUnit.MILLISECONDS));
      identity = tokens.identify(headers.get(AUTHORIZATION));
      call = calls.admit(caller(grpc, identity), kind, id, left);
    } catch (Failure refusal) {
      calls.refused(id, refusal);
      Statuses.close(grpc, refusal, withId(id));
      return new ServerCall.Listener<>() {};
    }
    grpc.setOnReadyThreshold(READY_THRESHOLD);
    // It applies only to a client that accepts it.
    grpc.setCompression(Lz4Codec.NAME);
    var transport = new GrpcTransport<>(grpc, id);
    var messages = new BlockingCall<Q, R>(call, transport);
    call.run(
        () -> body.accept(identity, messages),
        failure -> {
          messages.close();
          transport.close(failure);
        });
    return new Inbound<>(messages, deadline);
  }

  private static Caller caller(ServerCall<?, ?> grpc, Identity identity) {
    SocketAddress peer = requireNonNull(grpc.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR));
    String host = peer instanceof InetSocketAddress address ? address.getHostString() : "";
    return new Caller(identity.tenant(), host, peer);
  }

  private static Metadata withId(String id) {
    var metadata = new Metadata();
    metadata.put(REQUEST_ID, id);
    return metadata;
  }

  private static final class GrpcTransport<R> implements Transport<R> {
    private final ServerCall<?, Packet<R>> grpc;
    private final String id;
    private boolean headersSent;

    GrpcTransport(ServerCall<?, Packet<R>> grpc, String id) {
      this.grpc = grpc;
      this.id = id;
    }

    @Override
    public void request() {
      grpc.request(1);
    }

    @Override
    public boolean isWritable() {
      return grpc.isReady();
    }

    @Override
    public synchronized void write(Packet<R> packet) {
      if (!headersSent) {
        headersSent = true;
        grpc.sendHeaders(withId(id));
      }
      grpc.sendMessage(packet);
    }

    synchronized void close(@Nullable Failure failure) {
      Statuses.close(grpc, failure, withId(id));
    }
  }

  private static final class Inbound<Q> extends ServerCall.Listener<Packet<Q>> {
    /** A client's own timer cancels the call a moment before the server's would. */
    private static final long DEADLINE_MARGIN_MILLIS = 50;

    private final BlockingCall<Q, ?> messages;
    private final @Nullable Deadline deadline;

    Inbound(BlockingCall<Q, ?> messages, @Nullable Deadline deadline) {
      this.messages = messages;
      this.deadline = deadline;
    }

    @Override
    public void onMessage(Packet<Q> packet) {
      messages.arrived(packet);
    }

    @Override
    public void onHalfClose() {
      messages.halfClosed();
    }

    @Override
    public void onReady() {
      messages.resumeSending();
    }

    @Override
    public void onCancel() {
      boolean late =
          deadline != null
              && deadline.timeRemaining(TimeUnit.MILLISECONDS) < DEADLINE_MARGIN_MILLIS;
      messages
          .call()
          .cancellation()
          .cancel(
              late
                  ? new Failure(Reason.DEADLINE_EXCEEDED, "the client's deadline has passed")
                  : new Failure(Reason.CANCELLED, "the client has gone"));
    }
  }
}
