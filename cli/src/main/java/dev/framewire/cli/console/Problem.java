package dev.framewire.cli.console;

import dev.framewire.client.FramewireException;
import dev.framewire.client.Reason;
import dev.framewire.server.base.Failure;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;

/**
 * A failure as the user is told of it.
 *
 * @param reason a name of the protocol's {@code Reason}
 */
public record Problem(String reason, String message) {
  public static Problem invalid(String message) {
    return new Problem(Reason.INVALID_ARGUMENT.name(), message);
  }

  public static Problem of(Throwable thrown) {
    String message = String.valueOf(thrown.getMessage());
    if (thrown instanceof FramewireException failure) {
      return new Problem(failure.reason().name(), message);
    } else if (thrown instanceof Failure failure) {
      return new Problem(failure.reason().name(), message);
    } else if (thrown instanceof InvalidPathException) {
      return invalid("not a possible file name in this locale: " + message);
    } else if (thrown instanceof IllegalArgumentException
        || thrown instanceof UncheckedIOException) {
      return invalid(message);
    }
    return new Problem(Reason.INTERNAL.name(), thrown.toString());
  }
}
