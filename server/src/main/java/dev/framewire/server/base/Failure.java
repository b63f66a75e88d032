package dev.framewire.server.base;

import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** An error whose reason and message are meant for the client. */
public class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  public Failure(Reason reason, String message) {
    this(reason, message, null);
  }

  public Failure(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /** Reads as {@code width: 70000 (expected: 1 to 16384)}. */
  public static Failure expected(Reason reason, String field, Object value, String expected) {
    return new Failure(
        reason, field + ": " + Text.clean(value.toString()) + " (expected: " + expected + ")");
  }

  /** As {@link #expected}, for {@link Reason#INVALID_ARGUMENT}. */
  public static Failure invalid(String field, Object value, String expected) {
    return expected(Reason.INVALID_ARGUMENT, field, value, expected);
  }

  /** Unwraps a future's exception. Whatever is not a failure already is the server's own fault. */
  public static Failure of(Throwable thrown) {
    Throwable cause = thrown;
    while ((cause instanceof CompletionException || cause instanceof ExecutionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof Failure failure) {
      return failure;
    }
    if (cause instanceof OutOfMemoryError) {
      return new Failure(
          Reason.LIMIT_EXCEEDED, "the request needs more memory than the server has free", cause);
    }
    return new Failure(
        Reason.INTERNAL, "internal error: " + cause.getClass().getSimpleName(), cause);
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
