package dev.framewire.server;

import dev.framewire.server.access.Tls;
import dev.framewire.server.access.Tokens;
import dev.framewire.server.access.UrlKeys;
import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.schedule.Observer;
import dev.framewire.server.grpc.GrpcServer;
import dev.framewire.server.http.HttpOptions;
import dev.framewire.server.http.HttpServer;
import dev.framewire.server.source.Sources;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running server. Thread-safe. */
public final class FramewireServer implements AutoCloseable {
  private static final long RELOAD_SECONDS = 2;

  private final Engine engine;
  private final Sources sources;
  private final GrpcServer grpc;
  private final @Nullable HttpServer http;
  private final String token;

  private FramewireServer(ServerOptions options) {
    InetAddress host = resolve(options.bind);
    Tls tls = options.tls == null ? null : new Tls(options.tls);
    Tokens fromFile = options.tokenFile == null ? Tokens.none() : Tokens.from(options.tokenFile);
    var urlKeys = new UrlKeys(options.urlKeyFile);
    boolean authenticates = fromFile.areRequired() || (tls != null && tls.isMutual());
    if (!host.isLoopbackAddress() && !authenticates && !options.allowAnonymous) {
      throw Failure.invalid(
          "bind",
          options.bind,
          "a loopback address, or else --token-file, --tls-client-ca or --allow-anonymous");
    }
    Metrics metrics = options.embedded ? null : new Metrics();
    engine = new Engine(options.engine(), metrics == null ? Observer.NONE : metrics);
    sources = new Sources(options.sources, engine.assets(), engine.limits());
    // Other users of the machine can reach a loopback port too.
    token = options.embedded ? UUID.randomUUID().toString() : "";
    Tokens tokens = options.embedded ? Tokens.of(token) : fromFile;
    var address = new InetSocketAddress(host, options.port);
    try {
      grpc = new GrpcServer(engine, sources, address, tokens, tls, !options.embedded);
    } catch (IOException e) {
      engine.close();
      throw cannotListen(address, e);
    }
    var httpOptions =
        new HttpOptions(tokens, tls, urlKeys, Set.copyOf(options.origins), options.cacheSeconds);
    var httpAddress = new InetSocketAddress(host, options.httpPort);
    try {
      http =
          metrics == null
              ? null
              : new HttpServer(engine, sources, httpAddress, httpOptions, metrics::scrape);
    } catch (IOException e) {
      grpc.close();
      engine.close();
      throw cannotListen(httpAddress, e);
    }
    if (metrics != null) {
      metrics.watch(engine);
      repeat(tokens::reload);
      repeat(urlKeys::reload);
    }
    if (tls != null) {
      repeat(tls::reload);
    }
  }

  /** Returns when the ports are open. The devices start in the background, and calls wait. */
  public static FramewireServer start(ServerOptions options) {
    return new FramewireServer(options);
  }

  /** The gRPC port. */
  public int port() {
    return grpc.port();
  }

  /** The HTTP port, or 0 for an embedded server, which has none. */
  public int httpPort() {
    return http == null ? 0 : http.port();
  }

  /** What clients of an embedded server must send. Empty for any other. */
  public String token() {
    return token;
  }

  /** For tests and benchmarks, which look at its {@link Engine#usage}. */
  public Engine engine() {
    return engine;
  }

  /** Waits for the devices. Throws a failure that says what to install or set if there is none. */
  public FramewireServer awaitReady() {
    engine.devices().all(new Cancellation());
    return this;
  }

  /** Turns readiness off, lets accepted work finish within the grace period, and closes. */
  public void stop(Duration grace) {
    long start = System.nanoTime();
    grpc.goAway();
    engine.drain(grace);
    try {
      grpc.awaitQuiet(grace.minusNanos(System.nanoTime() - start));
      if (http != null) {
        http.awaitQuiet(grace.minusNanos(System.nanoTime() - start));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    close();
  }

  /** Stops at once. Open calls fail as unavailable. */
  @Override
  public void close() {
    engine.drain(Duration.ZERO);
    grpc.close();
    if (http != null) {
      http.close();
    }
    sources.close();
    engine.close();
  }

  private void repeat(Runnable task) {
    engine
        .calls()
        .timer()
        .scheduleWithFixedDelay(task, RELOAD_SECONDS, RELOAD_SECONDS, TimeUnit.SECONDS);
  }

  private static InetAddress resolve(String bind) {
    try {
      return InetAddress.getByName(bind);
    } catch (UnknownHostException e) {
      throw Failure.invalid("bind", bind, "an address of this machine");
    }
  }

  private static Failure cannotListen(InetSocketAddress address, IOException e) {
    Throwable cause = e.getCause() == null ? e : e.getCause();
    return new Failure(
        Reason.UNAVAILABLE,
        "cannot listen on "
            + address.getHostString()
            + ":"
            + address.getPort()
            + ": "
            + cause.getMessage(),
        e);
  }
}
