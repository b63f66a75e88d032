package dev.framewire.cli.session;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.server.gl.GlApi;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that talks to a server, remote or embedded. A picocli mixin. */
public final class ServerAccess {
  private static final int MAX_SECONDS = 1_000_000_000;

  @Spec(Spec.Target.MIXEE)
  @SuppressWarnings("NullAway.Init")
  CommandSpec spec;

  @Option(names = "--json", order = 100, description = "Print results as JSON.")
  boolean json;

  @Option(
      names = "--server",
      order = 101,
      paramLabel = "HOST:PORT[,...]",
      description = "The servers to use (an embedded one). The token comes from FRAMEWIRE_TOKEN.")
  @Nullable String server;

  @Option(
      names = "--timeout",
      order = 102,
      paramLabel = "SECONDS",
      description = "The time allowed for each call (no limit).")
  @Nullable Double timeout;

  @Option(
      names = "--retry-timeout",
      order = 103,
      paramLabel = "SECONDS",
      description =
          "For how long to retry busy or lost servers (30, or 60 for a DNS name; 1 until one has answered).")
  @Nullable Double retryTimeout;

  @Option(names = "--tls", order = 104, description = "Use TLS, and trust the JVM's authorities.")
  boolean tls;

  @Option(
      names = "--tls-ca",
      order = 105,
      paramLabel = "FILE",
      description = "Use TLS, and trust these PEM certificates.")
  @Nullable Path tlsCa;

  @Option(
      names = "--tls-cert",
      order = 106,
      paramLabel = "FILE",
      description = "Use mutual TLS, with this PEM certificate chain.")
  @Nullable Path tlsCert;

  @Option(
      names = "--tls-key",
      order = 107,
      paramLabel = "FILE",
      description = "The certificate's PEM key.")
  @Nullable Path tlsKey;

  @Option(
      names = "--gl-api",
      order = 108,
      paramLabel = "auto|gl|es",
      description = "The embedded server's API (auto).")
  @Nullable GlApi glApi;

  @Option(
      names = "--device",
      order = 109,
      paramLabel = "INDEX|UUID",
      split = ",",
      description = "The embedded server's devices (the GPUs, else the CPU).")
  List<String> devices = new ArrayList<>();

  public boolean json() {
    return json;
  }

  /** How many addresses {@code --server} lists. 0 means an embedded server. */
  public int addresses() {
    return server == null ? 0 : server.split(",").length;
  }

  /**
   * Connects, or starts an embedded server in the background.
   *
   * @param allowShaders whether an embedded server runs the client's shaders
   */
  public Session open(boolean allowShaders) {
    boolean secure = tls || tlsCa != null || tlsCert != null || tlsKey != null;
    require(
        server == null || (glApi == null && devices.isEmpty()),
        "--gl-api and --device are for the embedded server, and do not go with --server");
    require(server != null || !secure, "the TLS options need --server");
    require((tlsCert == null) == (tlsKey == null), "--tls-cert and --tls-key go together");
    require(
        timeout == null || (timeout >= 1e-3 && timeout <= MAX_SECONDS),
        "--timeout: " + timeout + " (expected: 0.001 or more seconds)");
    require(
        retryTimeout == null || (retryTimeout >= 0 && retryTimeout <= MAX_SECONDS),
        "--retry-timeout: " + retryTimeout + " (expected: 0 or more seconds)");
    if (server == null) {
      return new EmbeddedSession(
          glApi == null ? GlApi.AUTO : glApi, devices, allowShaders, this::connect);
    }
    try {
      return new Session.Remote(connect(FramewireClient.builder(server)));
    } catch (IllegalArgumentException | FramewireException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }

  private FramewireClient connect(FramewireClient.Builder builder) {
    if (tls) {
      builder.tls();
    }
    if (tlsCa != null) {
      builder.tlsCa(tlsCa);
    }
    if (tlsCert != null && tlsKey != null) {
      builder.tlsCert(tlsCert, tlsKey);
    }
    if (timeout != null) {
      builder.timeout(duration(timeout));
    }
    if (retryTimeout != null) {
      builder.retryTimeout(duration(retryTimeout));
    }
    return builder.connect();
  }

  private static Duration duration(double seconds) {
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  private void require(boolean condition, String message) {
    if (!condition) {
      throw new ParameterException(spec.commandLine(), message);
    }
  }
}
