package dev.framewire.server.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Any;
import com.google.protobuf.util.Durations;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.framewire.server.base.Failure;
import dev.framewire.server.wire.StatusMapping;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import org.jspecify.annotations.Nullable;

/** Ends calls with a status that has the failure's reason in its details. */
final class Statuses {
  private static final String DOMAIN = "framewire.dev";

  /** The text goes into two trailers, one percent-encoded, and stock clients take 8 KiB in all. */
  private static final int MAX_MESSAGE_BYTES = 1400;

  private Statuses() {}

  static void close(ServerCall<?, ?> call, @Nullable Failure failure, Metadata trailers) {
    if (failure == null) {
      call.close(Status.OK, trailers);
      return;
    }
    var details =
        com.google.rpc.Status.newBuilder()
            .setCode(StatusMapping.of(failure.reason()).grpc().getNumber())
            .setMessage(shorten(failure.getMessage()))
            .addDetails(
                Any.pack(
                    ErrorInfo.newBuilder()
                        .setDomain(DOMAIN)
                        .setReason(failure.reason().name())
                        .build()));
    StatusMapping.retryDelay(failure)
        .map(delay -> RetryInfo.newBuilder().setRetryDelay(Durations.fromNanos(delay.toNanos())))
        .ifPresent(retry -> details.addDetails(Any.pack(retry.build())));
    call.close(
        StatusProto.toStatusRuntimeException(details.build(), trailers).getStatus(), trailers);
  }

  private static String shorten(String message) {
    byte[] bytes = message.getBytes(UTF_8);
    return bytes.length <= MAX_MESSAGE_BYTES
        ? message
        : new String(bytes, 0, MAX_MESSAGE_BYTES, UTF_8) + "...";
  }
}
