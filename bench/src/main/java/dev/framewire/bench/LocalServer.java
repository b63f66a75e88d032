package dev.framewire.bench;

import dev.framewire.client.FramewireClient;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.engine.Engine;

/** A server in this process, reached over loopback TCP like any other. */
final class LocalServer implements AutoCloseable {
  private final FramewireServer server;

  LocalServer() {
    this(ServerOptions.standalone());
  }

  LocalServer(ServerOptions options) {
    server = FramewireServer.start(options).awaitReady();
  }

  int port() {
    return server.port();
  }

  Engine engine() {
    return server.engine();
  }

  FramewireClient connect() {
    return FramewireClient.connect("127.0.0.1:" + port());
  }

  /** Waits until no call, pin or slot is left. */
  void awaitIdle() throws InterruptedException {
    for (int i = 0; i < 3000 && !engine().usage().isIdle(); i++) {
      Thread.sleep(10);
    }
    Spoiled.unless(
        engine().usage().isIdle(), "the server has not come to rest: " + engine().usage());
  }

  @Override
  public void close() {
    server.close();
  }
}
