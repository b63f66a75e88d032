package dev.framewire.cli.session;

import dev.framewire.cli.console.Problem;
import dev.framewire.client.FramewireClient;

/** A client, and the embedded server behind it if there is one. Thread-safe. */
public interface Session extends AutoCloseable {
  /** The client. It may have to wait for an embedded server's port, but not for its device. */
  FramewireClient client();

  /** Why a call failed. If an embedded server could not start, that is the cause to report. */
  Problem explain(Throwable failure);

  @Override
  void close();

  /** With servers that run elsewhere. */
  record Remote(FramewireClient client) implements Session {
    @Override
    public Problem explain(Throwable failure) {
      return Problem.of(failure);
    }

    @Override
    public void close() {
      client.close();
    }
  }
}
