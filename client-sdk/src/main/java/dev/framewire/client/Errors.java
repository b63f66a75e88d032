package dev.framewire.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Objects;

/** Turns statuses and I/O errors into the SDK's exceptions. */
final class Errors {
  private static final String DOMAIN = "framewire.dev";

  private Errors() {}

  /** The exception for a call to {@code target} that ended with a status other than OK. */
  static FramewireException of(Status status, Metadata trailers, String target) {
    Reason reason = null;
    Duration delay = Duration.ZERO;
    try {
      for (Any detail : StatusProto.fromStatusAndTrailers(status, trailers).getDetailsList()) {
        if (detail.is(ErrorInfo.class)) {
          ErrorInfo info = detail.unpack(ErrorInfo.class);
          reason = info.getDomain().equals(DOMAIN) ? reason(info.getReason()) : reason;
        } else if (detail.is(RetryInfo.class)) {
          var asked = detail.unpack(RetryInfo.class).getRetryDelay();
          delay = Duration.ofSeconds(asked.getSeconds(), asked.getNanos());
        }
      }
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      return ofTransport(status, target);
    }
    if (reason == null) {
      return ofTransport(status, target);
    }
    String message = Objects.requireNonNullElse(status.getDescription(), reason.name());
    return reason == Reason.OVERLOADED || reason == Reason.UNAVAILABLE
        ? new FramewireException.Unavailable(reason, message, null, delay)
        : FramewireException.of(reason, message);
  }

  /** The reason with this name, with or without the protocol's {@code REASON_}. */
  static Reason reason(String name) {
    for (Reason reason : Reason.values()) {
      if (name.equals(reason.name()) || name.equals("REASON_" + reason.name())) {
        return reason;
      }
    }
    return Reason.UNKNOWN;
  }

  /** For a thread that was interrupted in a wait. Sets its interrupt status again. */
  static FramewireException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return FramewireException.of(Reason.CANCELLED, "the call was cancelled", cause);
  }

  /** For a server that breaks the protocol. */
  static FramewireException protocol(String what) {
    return FramewireException.of(Reason.INTERNAL, "the server broke the protocol: " + what);
  }

  static FramewireException unreadable(Path file, IOException cause) {
    return cause instanceof ClosedByInterruptException
        ? FramewireException.of(Reason.CANCELLED, "the call was cancelled", cause)
        : FramewireException.of(
            Reason.FILE_MISSING, "cannot read " + file + ": " + describe(cause), cause);
  }

  static RuntimeException unwritable(Path file, IOException cause) {
    return cause instanceof ClosedByInterruptException
        ? FramewireException.of(Reason.CANCELLED, "the call was cancelled", cause)
        : new UncheckedIOException("cannot write " + file + ": " + describe(cause), cause);
  }

  /** The JDK's messages for the commonest errors are only the file's name. */
  private static String describe(IOException error) {
    if (error instanceof NoSuchFileException) {
      return "no such file";
    } else if (error instanceof AccessDeniedException) {
      return "permission denied";
    } else if (error instanceof FileAlreadyExistsException inTheWay) {
      return inTheWay.getFile() + " is not a folder";
    } else if (error instanceof FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return String.valueOf(error.getMessage());
  }

  /** A status with no reason of ours comes from gRPC itself, or from a proxy on the way. */
  private static FramewireException ofTransport(Status status, String target) {
    Throwable root = status.getCause();
    while (root != null && root.getCause() != null) {
      root = root.getCause();
    }
    String detail =
        (root != null && root.getMessage() != null
                ? root.getMessage()
                : Objects.requireNonNullElse(status.getDescription(), status.getCode().name()))
            .lines()
            .findFirst()
            .orElse("");
    Throwable cause = status.asRuntimeException();
    return switch (status.getCode()) {
      case DEADLINE_EXCEEDED ->
          FramewireException.of(
              Reason.DEADLINE_EXCEEDED, "the call to " + target + " timed out", cause);
      case UNAUTHENTICATED ->
          FramewireException.of(
              Reason.UNAUTHENTICATED, target + " refused the token: " + detail, cause);
      case PERMISSION_DENIED ->
          FramewireException.of(
              Reason.PERMISSION_DENIED, target + " refused the call: " + detail, cause);
      case RESOURCE_EXHAUSTED -> FramewireException.of(Reason.LIMIT_EXCEEDED, detail, cause);
      case INVALID_ARGUMENT -> FramewireException.of(Reason.INVALID_ARGUMENT, detail, cause);
      case UNIMPLEMENTED ->
          FramewireException.of(
              Reason.UNSUPPORTED_FEATURE, target + " does not offer this call: " + detail, cause);
      // A proxy reports a lost replica as any of UNAVAILABLE, INTERNAL, CANCELLED and UNKNOWN.
      default ->
          FramewireException.of(
              Reason.UNAVAILABLE,
              "cannot reach a Framewire server at " + target + ": " + withHint(detail),
              cause);
    };
  }

  /** Netty's words for the wrong protocol are a hex dump of the peer's first bytes. */
  private static String withHint(String detail) {
    if (detail.contains("not an SSL/TLS record")) {
      return "the server does not use TLS";
    } else if (detail.contains("not SETTINGS")) {
      return detail.contains(HexFormat.of().formatHex("HTTP/".getBytes(UTF_8)))
          ? "that is an HTTP port; give the gRPC port, which is 7411 by default"
          : "it does not answer in gRPC (is this the gRPC port, and does the server expect TLS?)";
    }
    return detail.contains("Network closed")
        ? detail + " (does the server expect TLS, or a client certificate?)"
        : detail;
  }
}
