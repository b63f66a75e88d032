package dev.framewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.regex.Pattern;

/** {@code framewire serve} in a process of its own, on free ports. */
final class Served implements AutoCloseable {
  private static final Pattern READY = Pattern.compile("gRPC on (127\\.0\\.0\\.1:\\d+)");

  private final Path log;
  private final Process process;

  Served(Path folder, Map<String, String> variables, String... flags) throws IOException {
    log = Files.createTempFile(folder, "server", ".log");
    var builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "--port=0",
            "--http-port=0");
    Collections.addAll(builder.command(), flags);
    builder.environment().putAll(variables);
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  Served awaitReady() throws IOException {
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> !process.isAlive() || READY.matcher(log()).find());
    assertThat(log()).containsPattern(READY);
    return this;
  }

  String address() throws IOException {
    return READY.matcher(log()).results().findFirst().orElseThrow().group(1);
  }

  Process process() {
    return process;
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
