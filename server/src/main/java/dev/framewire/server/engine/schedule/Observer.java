package dev.framewire.server.engine.schedule;

import dev.framewire.server.base.Reason;

/** Receives the engine's events, on any thread. Its methods must be quick. */
public interface Observer {
  Observer NONE = new Observer() {};

  /** A whole frame has gone to a client. */
  default void frameSent(Timings timings) {}

  /** Pixels or other bulk bytes have gone to a client. */
  default void bytesSent(long bytes) {}

  /** Files or other bulk bytes have come from a client. */
  default void bytesReceived(long bytes) {}

  /** A call has ended, in success or failure. */
  default void callEnded(Call.Kind kind, long nanos) {}

  /** A call, or a command of a render stream, has failed or was refused. */
  default void failed(Reason reason) {}

  /** A device's contexts were lost, and are being rebuilt. */
  default void deviceLost() {}
}
