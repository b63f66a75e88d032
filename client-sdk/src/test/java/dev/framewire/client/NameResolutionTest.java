package dev.framewire.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs in a process with a hosts file, and with the default cache times of Java and gRPC. */
class NameResolutionTest {
  @Test
  void theClientFollowsARollingUpdateAndThenLeavesNoSocketThread(@TempDir Path folder)
      throws Exception {
    Path hosts = folder.resolve("hosts");
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djdk.net.hosts.file=" + hosts,
                "-cp",
                System.getProperty("java.class.path"),
                NameResolutionTest.class.getName(),
                hosts.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor()).as(Files.readString(log)).isZero();
    } finally {
      process.destroyForcibly();
    }
  }

  public static void main(String[] args) throws Exception {
    Path hosts = Files.writeString(Path.of(args[0]), entry("127.0.0.1"));
    try (var first = new ScriptedServer();
        var second = new ScriptedServer("127.0.0.2", first.port());
        var client =
            FramewireClient.builder("absent.test,farm.test:" + first.port())
                .retryTimeout(Duration.ofSeconds(20))
                .connect()) {
      client.emptyScene().render(View.thumbnail(1));
      assertThat(second.jobs).isEmpty();
      Files.writeString(hosts, entry("127.0.0.2"), StandardOpenOption.APPEND);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  client.emptyScene().render(View.thumbnail(1)).size() == 1
                      && !second.jobs.isEmpty());

      // Every replica is replaced. The retries end before either cache's 30 seconds do.
      try (var third = new ScriptedServer("127.0.0.3", first.port())) {
        Files.writeString(hosts, entry("127.0.0.3"));
        first.close();
        second.close();
        client.emptyScene().render(View.thumbnail(1));
        assertThat(third.jobs).hasSize(1);
      }
    }
    awaitNoSocketThread();
    try (var server = new ScriptedServer();
        var client = FramewireClient.connect(server.address())) {
      assertThat(client.emptyScene().render(View.thumbnail(1)).size()).isOne();
    }
    awaitNoSocketThread();
  }

  private static void awaitNoSocketThread() {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().startsWith("framewire-io")));
  }

  /** DNS ignores letter case, and the JVM's hosts file has to be told each spelling. */
  private static String entry(String address) {
    return IntStream.range(0, 16)
        .mapToObj(i -> DnsSpellings.spell("farm.test", i))
        .collect(Collectors.joining(" ", address + " ", "\n"));
  }
}
