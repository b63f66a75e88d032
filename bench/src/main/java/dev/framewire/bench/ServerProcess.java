package dev.framewire.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.client.FramewireClient;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server in a process of its own, whose memory and CPU time are its alone. */
final class ServerProcess implements AutoCloseable {
  private static final Pattern READY =
      Pattern.compile("gRPC on \\S+:([0-9]+), HTTP on \\S+:([0-9]+)");

  private final Process process;
  private final int port;
  private final int httpPort;

  /** {@code framewire serve}, with some more flags. */
  ServerProcess(Site site, String... flags) throws IOException, InterruptedException {
    this(site, serve(site, flags));
  }

  /** Any command that logs its ports as {@code serve} does. */
  ServerProcess(Site site, ProcessBuilder command) throws IOException, InterruptedException {
    Path log = Files.createTempFile(site.scratch(), "server", ".log");
    process = command.redirectError(log.toFile()).start();
    Matcher ready = READY.matcher("");
    while (!ready.reset(Files.readString(log)).find()) {
      Spoiled.unless(process.isAlive(), "the server has not started: " + Files.readString(log));
      Thread.sleep(50);
    }
    port = Integer.parseInt(ready.group(1));
    httpPort = Integer.parseInt(ready.group(2));
  }

  static ProcessBuilder serve(Site site, String... flags) {
    ProcessBuilder command = site.framewire("serve", "--port", "0", "--http-port", "0");
    Collections.addAll(command.command(), flags);
    return command;
  }

  int port() {
    return port;
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  FramewireClient connect() {
    return FramewireClient.connect(address());
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  /** The sum of some metrics, over all their labels. */
  double metric(String... names) throws IOException {
    try (InputStream page =
        URI.create("http://127.0.0.1:" + httpPort + "/metrics").toURL().openStream()) {
      return new String(page.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> List.of(names).contains(line.split("[{ ]")[0]))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .sum();
    }
  }

  /** Waits until no call, stream or pixel buffer is in use. */
  void awaitIdle() throws IOException, InterruptedException {
    for (int i = 0;
        metric("framewire_open_calls", "framewire_open_streams", "framewire_pool_leases") > 0;
        i++) {
      Spoiled.unless(i < 600, "the server has not come to rest");
      Thread.sleep(50);
    }
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
