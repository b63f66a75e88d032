package dev.framewire.server;

import dev.framewire.server.access.Tls;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.engine.device.EngineOptions;
import dev.framewire.server.gl.Driver;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.gl.ShareGroup;
import dev.framewire.server.http.HttpOptions;
import dev.framewire.server.source.Sources;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a server is set up. Each setter returns this. It is read once, by the start. */
public final class ServerOptions {
  public static final int DEFAULT_PORT = 7411;
  public static final int DEFAULT_HTTP_PORT = 7412;
  public static final int DEFAULT_CACHE_SECONDS = 300;

  final boolean embedded;
  String bind = "127.0.0.1";
  int port;
  int httpPort;
  @Nullable Path tokenFile;
  Tls.@Nullable Paths tls;
  boolean allowAnonymous;
  final Map<String, String> sources = new LinkedHashMap<>();
  final Set<String> origins = new LinkedHashSet<>();
  @Nullable Path urlKeyFile;
  int cacheSeconds = DEFAULT_CACHE_SECONDS;
  private List<String> devices = List.of();
  private GlApi glApi = GlApi.AUTO;
  private Driver driver = Driver.REAL;
  private int workers = 1;
  private int framesInFlight = Math.max(4, Runtime.getRuntime().availableProcessors() + 2);
  private boolean requireGpu;
  private boolean gpuPolicy = ShareGroup.GPU_POLICY;
  private boolean allowShaders;
  private Duration hangTime = Duration.ofMinutes(2);
  private Path assetFolder = Path.of(System.getProperty("java.io.tmpdir"));
  private Limits limits = Limits.DEFAULT;

  private ServerOptions(boolean embedded) {
    this.embedded = embedded;
  }

  /** For one process's own use: gRPC alone, on a free loopback port, with a random token. */
  public static ServerOptions embedded() {
    return new ServerOptions(true);
  }

  /** A whole server, on free loopback ports until others are set. */
  public static ServerOptions standalone() {
    return new ServerOptions(false);
  }

  public ServerOptions bind(String host) {
    bind = host;
    return this;
  }

  /** 0 takes a free port. */
  public ServerOptions ports(int grpc, int http) {
    port = checkRange("port", grpc, 0, 65535);
    httpPort = checkRange("http-port", http, 0, 65535);
    return this;
  }

  public ServerOptions tokenFile(@Nullable Path file) {
    tokenFile = file;
    return this;
  }

  public ServerOptions tls(Tls.@Nullable Paths files) {
    tls = files;
    return this;
  }

  public ServerOptions allowAnonymous(boolean allow) {
    allowAnonymous = allow;
    return this;
  }

  /** Lets clients name the files in a folder, or in {@code s3://bucket/prefix}, as NAME/PATH. */
  public ServerOptions source(String name, String location) {
    Sources.check(name, location);
    if (sources.putIfAbsent(name, location) != null) {
      throw Failure.invalid("source", name, "each name once");
    }
    return this;
  }

  /** The keys of signed links, one to a line. */
  public ServerOptions urlKeyFile(@Nullable Path file) {
    urlKeyFile = file;
    return this;
  }

  /** Lets another site's pages call the server and embed the viewer. */
  public ServerOptions allowOrigin(String origin) {
    origins.add(HttpOptions.origin(origin));
    return this;
  }

  /** How long browsers and CDNs may keep a picture of a model in a source before they ask again. */
  public ServerOptions cacheSeconds(int seconds) {
    cacheSeconds = checkRange("cache-seconds", seconds, 0, Integer.MAX_VALUE);
    return this;
  }

  /** Indices or UUIDs. With none, all the hardware is used, or else the CPU's rasteriser. */
  public ServerOptions devices(List<String> names) {
    devices = List.copyOf(names);
    return this;
  }

  public ServerOptions glApi(GlApi api) {
    glApi = api;
    return this;
  }

  /** For tests and benchmarks. */
  public ServerOptions driver(Driver standIn) {
    driver = standIn;
    return this;
  }

  /** Render threads on each device. */
  public ServerOptions workers(int count) {
    workers = checkRange("workers", count, 1, 64);
    return this;
  }

  /** For tests and benchmarks. The default keeps every encoder busy. */
  public ServerOptions framesInFlight(int count) {
    framesInFlight = count;
    return this;
  }

  public ServerOptions requireGpu(boolean require) {
    requireGpu = require;
    return this;
  }

  /** Renders as on a GPU whatever the device, for tests and diagnosis. */
  public ServerOptions gpuPolicy(boolean force) {
    gpuPolicy = force;
    return this;
  }

  public ServerOptions allowShaders(boolean allow) {
    allowShaders = allow;
    return this;
  }

  /** How long a GL thread may be stuck before liveness fails. */
  public ServerOptions hangTime(Duration time) {
    hangTime = time;
    return this;
  }

  public ServerOptions assetFolder(Path folder) {
    assetFolder = folder;
    return this;
  }

  public ServerOptions limit(Limit limit, long value) {
    limits = limits.with(limit, value);
    return this;
  }

  EngineOptions engine() {
    return new EngineOptions(
        devices,
        glApi,
        driver,
        workers,
        framesInFlight,
        requireGpu,
        gpuPolicy,
        !embedded,
        allowShaders,
        hangTime,
        assetFolder,
        limits);
  }

  private static int checkRange(String flag, int value, int min, int max) {
    if (value < min || value > max) {
      throw Failure.invalid(flag, value, min + " to " + max);
    }
    return value;
  }
}
