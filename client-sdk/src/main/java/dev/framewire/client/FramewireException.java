package dev.framewire.client;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A call that failed. The subclass tells what can be done about it, and {@link #reason} gives the
 * exact cause. A fault in the server is an instance of this class itself.
 */
public class FramewireException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  FramewireException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  static FramewireException of(Reason reason, String message) {
    return of(reason, message, null);
  }

  /** An exception of the subclass that goes with the reason. */
  static FramewireException of(Reason reason, String message, @Nullable Throwable cause) {
    return switch (reason) {
      case UNKNOWN, INTERNAL -> new FramewireException(reason, message, cause);
      case LIMIT_EXCEEDED -> new LimitExceeded(message, cause);
      case OVERLOADED, UNAVAILABLE, SOURCE_FAILED ->
          new Unavailable(reason, message, cause, Duration.ZERO);
      case DEADLINE_EXCEEDED -> new DeadlineExceeded(message, cause);
      case CANCELLED -> new Cancelled(message, cause);
      case UNAUTHENTICATED, PERMISSION_DENIED -> new AccessDenied(reason, message, cause);
      default -> new InvalidInput(reason, message, cause);
    };
  }

  /** The stable code of the cause. */
  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }

  /** The model, a file, a view or a command is at fault. The same request would fail again. */
  public static final class InvalidInput extends FramewireException {
    private static final long serialVersionUID = 1;

    private InvalidInput(Reason reason, String message, @Nullable Throwable cause) {
      super(reason, message, cause);
    }
  }

  /** The request is over one of the server's {@linkplain Capabilities#limits limits}. */
  public static final class LimitExceeded extends FramewireException {
    private static final long serialVersionUID = 1;

    private LimitExceeded(String message, @Nullable Throwable cause) {
      super(Reason.LIMIT_EXCEEDED, message, cause);
    }
  }

  /**
   * No server could be reached, or all stayed busy, for as long as the client retries. Or the store
   * behind a source has failed, which the server has retried.
   */
  public static final class Unavailable extends FramewireException {
    private static final long serialVersionUID = 1;

    private final Duration retryDelay;

    Unavailable(Reason reason, String message, @Nullable Throwable cause, Duration retryDelay) {
      super(reason, message, cause);
      this.retryDelay = retryDelay;
    }

    /** How long the server asked the client to wait, or zero. */
    public Duration retryDelay() {
      return retryDelay;
    }
  }

  /**
   * A {@link RenderStream} has lost its server, and with it the textures, buffers and other
   * resources that it had made. The stream goes on with its scene and view: make them again.
   */
  public static final class ResourcesLost extends FramewireException {
    private static final long serialVersionUID = 1;

    ResourcesLost(Throwable cause) {
      super(
          Reason.UNKNOWN_RESOURCE,
          "the stream's resources were lost with its server: " + cause.getMessage(),
          cause);
    }
  }

  /** The call ran past its timeout, or past one of the server's. */
  public static final class DeadlineExceeded extends FramewireException {
    private static final long serialVersionUID = 1;

    private DeadlineExceeded(String message, @Nullable Throwable cause) {
      super(Reason.DEADLINE_EXCEEDED, message, cause);
    }
  }

  /** The thread was interrupted, or the client was closed. */
  public static final class Cancelled extends FramewireException {
    private static final long serialVersionUID = 1;

    private Cancelled(String message, @Nullable Throwable cause) {
      super(Reason.CANCELLED, message, cause);
    }
  }

  /** The token is missing or unknown, or the operator has not allowed the request. */
  public static final class AccessDenied extends FramewireException {
    private static final long serialVersionUID = 1;

    private AccessDenied(Reason reason, String message, @Nullable Throwable cause) {
      super(reason, message, cause);
    }
  }
}
