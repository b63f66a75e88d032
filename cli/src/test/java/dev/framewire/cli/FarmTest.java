package dev.framewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A batch over three server processes, of which one is killed and one is asked to stop. */
@Tag("slow")
class FarmTest {
  private static final int JOBS = 300;
  private static final Pattern PORT = Pattern.compile("(?i)grpc\\D+127\\.0\\.0\\.1:(\\d+)");

  private final List<Process> processes = new ArrayList<>();
  private final List<String> addresses = new ArrayList<>();

  @TempDir Path folder;

  @BeforeEach
  void startServers() throws IOException {
    for (int i = 0; i < 3; i++) {
      start(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-Xmx256m",
          "--enable-native-access=ALL-UNNAMED",
          "-cp",
          System.getProperty("java.class.path"),
          Main.class.getName(),
          "serve",
          "--port",
          "0",
          "--http-port",
          "0");
    }
    for (int i = 0; i < 3; i++) {
      Path log = folder.resolve("log" + i);
      String text =
          await()
              .atMost(Duration.ofMinutes(2))
              .until(() -> Files.readString(log), PORT.asPredicate());
      addresses.add("127.0.0.1:" + PORT.matcher(text).results().findFirst().orElseThrow().group(1));
    }
  }

  @AfterEach
  void stopAll() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void noJobIsLostWhenTheClientBalances() throws Exception {
    runBatch(String.join(",", addresses));
  }

  @Test
  void noJobIsLostBehindAProxyThatBalancesEachCall() throws Exception {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path config =
        Files.writeString(
            folder.resolve("haproxy.cfg"),
            """
            defaults
              mode http
              timeout connect 1s
              timeout client 2m
              timeout server 2m
            listen farm
              bind 127.0.0.1:%d proto h2
              balance roundrobin
              option redispatch 1
              default-server proto h2 check inter 500
              server a %s
              server b %s
              server c %s
            """
                .formatted(port, addresses.get(0), addresses.get(1), addresses.get(2)));
    start(
        Files.exists(Path.of("/usr/sbin/haproxy")) ? "/usr/sbin/haproxy" : "haproxy",
        "-db",
        "-n",
        "100",
        "-f",
        config.toString());
    runBatch("127.0.0.1:" + port);
  }

  private void runBatch(String server) throws Exception {
    for (int i = 0; i < JOBS; i++) {
      Quads.write(folder.resolve("in/" + i + ".gltf"), Quads.textured(i + ".png"));
      Quads.write(folder.resolve("in/" + i + ".png"), Quads.png(colour(i), 70_000));
    }
    var out =
        new StringWriter() {
          @Override
          public void flush() {
            long done = toString().lines().count();
            if (done == JOBS / 4) {
              processes.get(0).destroyForcibly();
            } else if (done == JOBS / 2) {
              processes.get(1).destroy();
            }
          }
        };
    Run run =
        Run.writingTo(
                out,
                "render",
                folder.resolve("in"),
                "-o",
                folder.resolve("out"),
                "--json",
                "--server",
                server,
                "--retry-timeout",
                60,
                Quads.FLAGS)
            .assertExits(0);
    assertThat(run.field("output")).hasSize(JOBS).doesNotHaveDuplicates();
    assertThat(folder.resolve("out").toFile().list()).hasSize(JOBS);
    for (int i = 0; i < JOBS; i++) {
      Quads.assertShows(folder.resolve("out/" + i + ".png"), colour(i));
    }
    assertThat(processes.get(0).waitFor()).isEqualTo(128 + 9);
    assertThat(processes.get(1).waitFor()).isIn(0, 128 + 15);
    assertThat(processes.get(2).isAlive()).isTrue();
  }

  /** Far enough apart that no job's picture passes for another's. */
  private static int colour(int job) {
    return (job % 7 * 36) << 16 | (job / 7 % 7 * 36) << 8 | job / 49 * 36;
  }

  private void start(String... command) throws IOException {
    File log = folder.resolve("log" + processes.size()).toFile();
    processes.add(
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log).start());
  }
}
