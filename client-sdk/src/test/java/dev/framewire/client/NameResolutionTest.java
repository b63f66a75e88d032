package dev.framewire.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Java reads its resolver's settings once, so the test runs in a process with a hosts file. */
class NameResolutionTest {
  @Test
  void aReplicaThatJoinsTheNameGetsTraffic(@TempDir Path folder) throws Exception {
    Path hosts = folder.resolve("hosts");
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djdk.net.hosts.file=" + hosts,
                "-Dsun.net.inetaddr.ttl=0",
                "-Dnetworkaddress.cache.ttl=0",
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
    Path hosts = Files.writeString(Path.of(args[0]), "127.0.0.1 farm.test\n");
    try (var first = new ScriptedServer();
        var second = new ScriptedServer("127.0.0.2", first.port());
        var client = FramewireClient.connect("absent.test,farm.test:" + first.port())) {
      client.emptyScene().render(View.thumbnail(1));
      assertThat(second.jobs).isEmpty();
      Files.writeString(hosts, "127.0.0.2 farm.test\n", StandardOpenOption.APPEND);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  client.emptyScene().render(View.thumbnail(1)).size() == 1
                      && !second.jobs.isEmpty());
    }
  }
}
