package dev.framewire.server.wire;

import com.google.rpc.Code;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Overloaded;
import dev.framewire.server.base.Reason;
import java.time.Duration;
import java.util.Optional;

/** How each transport reports a reason. The protocol's {@code Reason} lists the same. */
public record StatusMapping(Code grpc, int http) {
  private static final Duration USUAL_RETRY_DELAY = Duration.ofSeconds(1);

  public static StatusMapping of(Reason reason) {
    return switch (reason) {
      case UNSUPPORTED_FORMAT -> new StatusMapping(Code.INVALID_ARGUMENT, 415);
      case INVALID_MODEL,
          INVALID_IMAGE,
          UNSUPPORTED_EXTENSION,
          NO_GEOMETRY,
          FILE_MISSING,
          IMPORT_FAILED,
          STRICT_WARNING ->
          new StatusMapping(Code.INVALID_ARGUMENT, 422);
      case NOT_FOUND -> new StatusMapping(Code.NOT_FOUND, 404);
      case SOURCE_FAILED -> new StatusMapping(Code.UNAVAILABLE, 502);
      case ASSET_MISSING -> new StatusMapping(Code.FAILED_PRECONDITION, 412);
      case LIMIT_EXCEEDED -> new StatusMapping(Code.RESOURCE_EXHAUSTED, 413);
      case OVERLOADED -> new StatusMapping(Code.RESOURCE_EXHAUSTED, 429);
      case UNAVAILABLE -> new StatusMapping(Code.UNAVAILABLE, 503);
      case DEADLINE_EXCEEDED -> new StatusMapping(Code.DEADLINE_EXCEEDED, 504);
      case CANCELLED -> new StatusMapping(Code.CANCELLED, 499);
      case UNAUTHENTICATED -> new StatusMapping(Code.UNAUTHENTICATED, 401);
      case PERMISSION_DENIED -> new StatusMapping(Code.PERMISSION_DENIED, 403);
      case UNSUPPORTED_FEATURE -> new StatusMapping(Code.UNIMPLEMENTED, 501);
      case INTERNAL -> new StatusMapping(Code.INTERNAL, 500);
      default -> new StatusMapping(Code.INVALID_ARGUMENT, 400);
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
