package dev.framewire.server.wire;

import com.google.rpc.Code;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Overloaded;
import dev.framewire.server.base.Reason;
import java.time.Duration;
import java.util.Optional;

/** How each transport reports a reason. The protocol's {@code Reason} lists the same. */
public record Outcome(Code grpc, int http) {
  private static final Duration USUAL_RETRY_DELAY = Duration.ofSeconds(1);

  public static Outcome of(Reason reason) {
    return switch (reason) {
      case UNSUPPORTED_FORMAT -> new Outcome(Code.INVALID_ARGUMENT, 415);
      case INVALID_MODEL,
          INVALID_IMAGE,
          UNSUPPORTED_EXTENSION,
          NO_GEOMETRY,
          FILE_MISSING,
          IMPORT_FAILED,
          STRICT_WARNING ->
          new Outcome(Code.INVALID_ARGUMENT, 422);
      case ASSET_MISSING -> new Outcome(Code.FAILED_PRECONDITION, 412);
      case LIMIT_EXCEEDED -> new Outcome(Code.RESOURCE_EXHAUSTED, 413);
      case OVERLOADED -> new Outcome(Code.RESOURCE_EXHAUSTED, 429);
      case UNAVAILABLE -> new Outcome(Code.UNAVAILABLE, 503);
      case DEADLINE_EXCEEDED -> new Outcome(Code.DEADLINE_EXCEEDED, 504);
      case CANCELLED -> new Outcome(Code.CANCELLED, 499);
      case UNAUTHENTICATED -> new Outcome(Code.UNAUTHENTICATED, 401);
      case PERMISSION_DENIED -> new Outcome(Code.PERMISSION_DENIED, 403);
      case UNSUPPORTED_FEATURE -> new Outcome(Code.UNIMPLEMENTED, 501);
      case INTERNAL -> new Outcome(Code.INTERNAL, 500);
      default -> new Outcome(Code.INVALID_ARGUMENT, 400);
    };
  }

  /** How long the client should wait before it tries again, if the server is only busy. */
  public static Optional<Duration> retryDelay(Failure failure) {
    if (failure instanceof Overloaded overloaded) {
      return Optional.of(overloaded.retryDelay());
    }
    return Optional.of(USUAL_RETRY_DELAY).filter(delay -> failure.reason() == Reason.OVERLOADED);
  }
}
