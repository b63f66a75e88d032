package dev.framewire.cli.serve;

import dev.framewire.internal.Version;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.Logging;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.access.Tls;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.gl.GlApi;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code framewire serve}. */
@Command(
    name = "serve",
    sortOptions = false,
    customSynopsis = "framewire serve [OPTIONS]",
    description = {
      "Serve gRPC, HTTP and the viewer until SIGTERM.",
      "Every flag is also a variable: --http-port is FRAMEWIRE_HTTP_PORT. A flag wins."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  framewire serve",
      "  framewire serve --source models=s3://shop/models --allow-origin https://shop.example",
      "  framewire serve --bind 0.0.0.0 --token-file tokens --require-gpu --max-gpu-bytes 12GiB"
    })
public final class ServeCommand implements Callable<Integer> {
  @Spec
  @SuppressWarnings("NullAway.Init")
  CommandSpec spec;

  @Option(names = "--bind", paramLabel = "ADDRESS", description = "Where to listen (127.0.0.1).")
  String bind = "127.0.0.1";

  @Option(names = "--port", paramLabel = "N", description = "For gRPC (7411). 0 takes a free port.")
  int port = ServerOptions.DEFAULT_PORT;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "For HTTP, the viewer, probes and metrics (7412).")
  int httpPort = ServerOptions.DEFAULT_HTTP_PORT;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Require one of these bearer tokens, one to a line.")
  @Nullable Path tokenFile;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Use TLS, with this PEM certificate chain.")
  @Nullable Path tlsCert;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's PEM key.")
  @Nullable Path tlsKey;

  @Option(
      names = "--tls-client-ca",
      paramLabel = "FILE",
      description = "Require a client certificate from these PEM authorities.")
  @Nullable Path tlsClientCa;

  @Option(
      names = "--allow-anonymous",
      description = "Listen beyond loopback with no authentication.")
  boolean allowAnonymous;

  @Option(
      names = "--source",
      paramLabel = "NAME=LOCATION",
      description =
          "A folder or s3://bucket/prefix whose models clients may name as NAME/PATH. May be repeated.")
  List<String> sources = new ArrayList<>();

  @Option(
      names = "--url-key-file",
      paramLabel = "FILE",
      description = "Take links that are signed with one of these keys, one to a line.")
  @Nullable Path urlKeyFile;

  @Option(
      names = "--allow-origin",
      paramLabel = "ORIGIN",
      split = ",",
      description = "A site that may call the server and embed the viewer. May be repeated.")
  List<String> origins = new ArrayList<>();

  @Option(
      names = "--cache-seconds",
      paramLabel = "N",
      description = "How long browsers and CDNs may keep a picture from a source (300).")
  int cacheSeconds = ServerOptions.DEFAULT_CACHE_SECONDS;

  @Option(
      names = "--allow-shaders",
      description = "Run clients' own shaders, which can hang a GPU.")
  boolean allowShaders;

  @Option(
      names = "--device",
      paramLabel = "INDEX|UUID",
      split = ",",
      description = "The devices to use (every GPU, else the CPU).")
  List<String> devices = new ArrayList<>();

  @Option(names = "--require-gpu", description = "Refuse to draw on the CPU.")
  boolean requireGpu;

  @Option(
      names = "--gpu-policy",
      description = "Render as on a GPU whatever the device, for tests and diagnosis.")
  boolean gpuPolicy;

  @Option(
      names = "--gl-api",
      paramLabel = "auto|gl|es",
      description = "OpenGL or OpenGL ES (auto).")
  GlApi glApi = GlApi.AUTO;

  @Option(names = "--workers", paramLabel = "N", description = "Render threads on each device (1).")
  int workers = 1;

  @Option(
      names = "--asset-folder",
      paramLabel = "FOLDER",
      description = "Where uploads are kept (the temporary folder).")
  @Nullable Path assetFolder;

  @Option(
      names = "--grace-seconds",
      paramLabel = "N",
      description = "Time for accepted work after SIGTERM (25).")
  int graceSeconds = 25;

  @Option(
      names = "--hang-seconds",
      paramLabel = "N",
      description = "How long a stuck GL thread passes /healthz (120).")
  int hangSeconds = 120;

  @Option(
      names = "--log-format",
      paramLabel = "text|json",
      description = "The form of the logs (text).")
  Logging.Format logFormat = Logging.Format.TEXT;

  @Option(
      names = "--log-level",
      paramLabel = "LEVEL",
      description = "debug, info, warn or error (info).")
  Logging.Threshold logLevel = Logging.Threshold.INFO;

  public static CommandSpec create() {
    CommandSpec spec = CommandSpec.forAnnotatedObject(new ServeCommand());
    LimitFlags.addTo(spec);
    return spec.defaultValueProvider(new EnvironmentDefaults(System.getenv()));
  }

  @Override
  public Integer call() {
    Logging.configure(logFormat, logLevel);
    Logger log = LoggerFactory.getLogger(ServeCommand.class);
    CompletableFuture<String> signal = Signals.first("TERM", "INT");
    try (FramewireServer server = FramewireServer.start(options()).awaitReady()) {
      log.info(
          "Framewire {} is ready: gRPC on {}:{}, HTTP on {}:{}",
          Version.get(),
          bind,
          server.port(),
          bind,
          server.httpPort());
      log.info("SIG{}: finishing accepted work", signal.join());
      server.stop(Duration.ofSeconds(graceSeconds));
      log.info("stopped");
      return ExitCode.OK;
    } catch (Failure e) {
      if (e.reason() == Reason.INVALID_ARGUMENT) {
        throw new ParameterException(spec.commandLine(), "--" + e.getMessage());
      }
      log.error("{}", e.getMessage(), e.reason() == Reason.INTERNAL ? e : null);
      return ExitCode.SOFTWARE;
    }
  }

  private ServerOptions options() {
    if (graceSeconds < 0) {
      throw Failure.invalid("grace-seconds", graceSeconds, "0 or more");
    }
    if (hangSeconds < 1) {
      throw Failure.invalid("hang-seconds", hangSeconds, "1 or more");
    }
    ServerOptions options =
        ServerOptions.standalone()
            .bind(bind)
            .ports(port, httpPort)
            .tokenFile(tokenFile)
            .allowAnonymous(allowAnonymous)
            .urlKeyFile(urlKeyFile)
            .cacheSeconds(cacheSeconds)
            .allowShaders(allowShaders)
            .devices(devices)
            .requireGpu(requireGpu)
            .glApi(glApi)
            .workers(workers)
            .hangTime(Duration.ofSeconds(hangSeconds));
    if (tlsCert != null && tlsKey != null) {
      options.tls(new Tls.Paths(tlsCert, tlsKey, tlsClientCa));
    } else if (tlsCert != null || tlsKey != null || tlsClientCa != null) {
      throw new ParameterException(spec.commandLine(), "TLS needs both --tls-cert and --tls-key");
    }
    origins.forEach(options::allowOrigin);
    for (String list : sources) {
      // A variable can be set only once, so it takes a list. A location may have commas too.
      for (String source : list.split(",(?=[\\w.-]+=)", -1)) {
        String[] parts = source.split("=", 2);
        if (parts.length < 2) {
          throw Failure.invalid("source", source, "NAME=LOCATION, such as models=/srv/models");
        }
        options.source(parts[0], parts[1]);
      }
    }
    if (gpuPolicy) {
      options.gpuPolicy(true);
    }
    if (assetFolder != null) {
      options.assetFolder(assetFolder);
    }
    LimitFlags.read(spec).forEach(options::limit);
    return options;
  }
}
