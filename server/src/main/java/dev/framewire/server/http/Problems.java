package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.wire.StatusMapping;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Optional;

/** Failures as RFC 9457 problem details. */
final class Problems {
  private Problems() {}

  static int status(Failure failure) {
    return StatusMapping.of(failure.reason()).http();
  }

  /** How long to wait before another try, if one may succeed. */
  static Optional<Long> retrySeconds(Failure failure) {
    return failure.reason() == Reason.UNAVAILABLE
        ? Optional.of(1L)
        : StatusMapping.retryDelay(failure)
            .map(delay -> Math.max(1, delay.plusMillis(999).toSeconds()));
  }

  static JsonObject json(int status, Failure failure, String requestId) {
    var problem = new JsonObject();
    problem.addProperty("type", "about:blank");
    problem.addProperty("title", HttpResponseStatus.valueOf(status).reasonPhrase());
    problem.addProperty("status", status);
    problem.addProperty("reason", failure.reason().name());
    problem.addProperty("detail", failure.getMessage());
    problem.addProperty("request_id", requestId);
    return problem;
  }

  static FullHttpResponse response(Failure failure, String requestId) {
    return response(status(failure), failure, requestId);
  }

  /** For the faults that HTTP has a more exact status for than their reason has. */
  static FullHttpResponse response(int status, Failure failure, String requestId) {
    byte[] body = (json(status, failure, requestId) + "\n").getBytes(UTF_8);
    FullHttpResponse response = Exchange.response(status, "application/problem+json", body);
    if (failure.reason() == Reason.UNAUTHENTICATED) {
      response.headers().set("WWW-Authenticate", "Bearer realm=\"framewire\"");
    }
    retrySeconds(failure).ifPresent(seconds -> response.headers().set("Retry-After", seconds));
    return response;
  }
}
