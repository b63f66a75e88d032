package dev.framewire.cli.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/**
 * Stands in for a container engine, with bubblewrap, as root. Its programs share a network that has
 * only a loopback, so they can use their real addresses and ports. Each is process 1 of its own
 * namespace, runs as the image's user, and has a read-only root with the package where the image
 * has it.
 */
final class Sandbox implements AutoCloseable {
  private final Path folder;
  private final Path hosts;
  private final List<Process> processes = new ArrayList<>();
  private final String network;

  /** Each of the host names resolves to the loopback. */
  Sandbox(Path folder, List<String> names) throws IOException {
    this.folder = folder;
    hosts = file("127.0.0.1 localhost " + String.join(" ", names) + "\n");
    Process holder =
        new ProcessBuilder("bwrap", "--unshare-net", "--bind", "/", "/", "sh", "-c", "echo $$; cat")
            .redirectErrorStream(true)
            .start();
    processes.add(holder);
    String pid = holder.inputReader(UTF_8).readLine();
    assertThat(pid).matches("\\d+");
    network = "--net=/proc/" + pid + "/ns/net";
  }

  /** A program in the sandbox. */
  record Running(Process process, Path logFile) {
    String log() throws IOException {
      return Files.readString(logFile);
    }

    void awaitThat(Callable<Boolean> condition) throws IOException {
      await()
          .atMost(Duration.ofMinutes(3))
          .pollInterval(Duration.ofMillis(500))
          .until(() -> !process.isAlive() || condition.call());
      assertThat(process.isAlive()).as(log()).isTrue();
    }

    Running terminate() {
      process.children().forEach(ProcessHandle::destroy);
      return this;
    }

    Running assertExits(int code) throws Exception {
      assertThat(process.waitFor()).as(log()).isEqualTo(code);
      return this;
    }
  }

  /** What to mount where. */
  record Mount(Path source, String target, boolean readOnly) {}

  /** An empty folder that anyone may write to. */
  Path volume() throws IOException {
    return Files.setPosixFilePermissions(
        Files.createTempDirectory(folder, "volume"), PosixFilePermissions.fromString("rwxrwxrwx"));
  }

  Path file(String text) throws IOException {
    return Files.writeString(volume().resolve("file"), text);
  }

  Running start(List<String> program, Map<String, String> variables, List<Mount> mounts)
      throws IOException {
    String java = System.getProperty("java.home");
    var command = new ArrayList<>(List.of("nsenter", network, "bwrap", "--unshare-pid"));
    Collections.addAll(command, "--as-pid-1", "--proc", "/proc", "--dev", "/dev", "--chdir", "/");
    List<Mount> all = new ArrayList<>(system());
    all.add(new Mount(Path.of(java), "/opt/java", true));
    all.add(new Mount(Checkout.tools().resolve("framewire"), "/opt/framewire", true));
    all.add(new Mount(hosts, "/etc/hosts", true));
    all.addAll(mounts);
    for (Mount mount : all) {
      String parent = Path.of(mount.target()).getParent().toString();
      Collections.addAll(command, "--dir", parent, mount.readOnly() ? "--ro-bind" : "--bind");
      Collections.addAll(command, mount.source().toRealPath().toString(), mount.target());
    }
    String user = Long.toString(Image.read().user());
    Collections.addAll(command, "--remount-ro", "/", "setpriv", "--reuid", user, "--regid", user);
    Collections.addAll(command, "--clear-groups", "--inh-caps=-all", "--bounding-set=-all");
    command.addAll(program);

    Path log = file("");
    var builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().clear();
    builder.environment().putAll(Map.of("PATH", "/usr/bin:/bin", "JAVA_HOME", "/opt/java"));
    builder.environment().putAll(variables);
    Process process = builder.redirectOutput(log.toFile()).start();
    processes.add(process);
    return new Running(process, log);
  }

  /** The reply's body, or "" if there is no reply or its status is an error. */
  String curl(String... arguments) throws IOException {
    var command = new ArrayList<>(List.of("nsenter", network, "curl", "-sf", "--noproxy", "*"));
    Collections.addAll(command, arguments);
    return new String(new ProcessBuilder(command).start().getInputStream().readAllBytes(), UTF_8);
  }

  @Override
  public void close() {
    for (Process process : processes) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }

  /** This machine's programs and libraries take the place of the image's. */
  private static List<Mount> system() throws IOException {
    try (Stream<Path> etc = Files.list(Path.of("/etc"))) {
      return Stream.concat(
              Stream.of("/usr", "/bin", "/lib", "/lib64", "/sys").map(Path::of),
              etc.filter(path -> path.toString().matches("/etc/(ld\\.so|java|alternatives|ssl).*")))
          .filter(Files::exists)
          .map(path -> new Mount(path, path.toString(), true))
          .toList();
    }
  }
}
