package dev.framewire.cli.session;

import dev.framewire.cli.console.Problem;
import dev.framewire.client.FramewireClient;
import dev.framewire.internal.LocalFiles;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.Logging;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.base.Failure;
import dev.framewire.server.gl.GlApi;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A server in this process, reached over loopback like any other. It starts on a thread of its own,
 * while the command gets its work ready.
 */
final class EmbeddedSession implements Session {
  private final CompletableFuture<FramewireServer> server = new CompletableFuture<>();
  private final CompletableFuture<FramewireClient> client = new CompletableFuture<>();
  private volatile @Nullable Throwable startFailure;

  EmbeddedSession(
      GlApi api,
      List<String> devices,
      boolean allowShaders,
      Function<FramewireClient.Builder, FramewireClient> connect) {
    LocalFiles.enable(true);
    var starter = new Thread(() -> start(api, devices, allowShaders, connect), "framewire-start");
    starter.setDaemon(true);
    starter.start();
  }

  @Override
  public FramewireClient client() {
    try {
      return client.join();
    } catch (CompletionException e) {
      throw Failure.of(e);
    }
  }

  @Override
  public Problem explain(Throwable failure) {
    Throwable cause = startFailure;
    return Problem.of(cause == null ? failure : cause);
  }

  @Override
  public void close() {
    LocalFiles.enable(false);
    client.thenAccept(FramewireClient::close).exceptionally(unused -> null).join();
    server.thenAccept(FramewireServer::close).exceptionally(unused -> null).join();
  }

  private void start(
      GlApi api,
      List<String> devices,
      boolean allowShaders,
      Function<FramewireClient.Builder, FramewireClient> connect) {
    try {
      Logging.quiet();
      FramewireServer started =
          FramewireServer.start(
              ServerOptions.embedded().glApi(api).devices(devices).allowShaders(allowShaders));
      server.complete(started);
      client.complete(
          connect.apply(
              FramewireClient.builder("127.0.0.1:" + started.port()).token(started.token())));
      started.awaitReady();
      WarmUp.renderer();
    } catch (RuntimeException | Error e) {
      startFailure = e;
      server.completeExceptionally(e);
      client.completeExceptionally(e);
      // Calls would otherwise go on retrying a server that will never be ready.
      client.thenAccept(FramewireClient::close);
    }
  }
}
