package dev.framewire.server.importer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The server's end of one importer process. One thread calls; any may kill. */
final class ChildProcess {
  /** The exit status of a JVM whose heap ran out. */
  static final int OUT_OF_MEMORY = 3;

  private static final long MIN_HEAP = 16 << 20;

  private final Process process;
  private final RecordCodec codec;
  private final AtomicReference<@Nullable Failure> killedFor = new AtomicReference<>();

  ChildProcess(Limits limits) {
    var builder =
        new ProcessBuilder(command(limits)).redirectError(ProcessBuilder.Redirect.DISCARD);
    // It needs none of the server's secrets, and JVM options in the environment are not for it.
    builder
        .environment()
        .keySet()
        .retainAll(Set.of("LD_LIBRARY_PATH", "LANG", "LC_ALL", "LC_CTYPE"));
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new Failure(Reason.IMPORT_FAILED, "an importer process could not be started", e);
    }
    codec = new RecordCodec(process.getInputStream(), process.getOutputStream());
  }

  private static List<String> command(Limits limits) {
    var command = new ArrayList<String>();
    Collections.addAll(
        command,
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "--enable-native-access=ALL-UNNAMED",
        "-Xms" + MIN_HEAP,
        "-Xmx" + Math.max(MIN_HEAP, Math.min(limits.get(Limit.IMPORT_BYTES), 1L << 36)),
        "-Xss16m",
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "-XX:-UsePerfData",
        "-XX:+ExitOnOutOfMemoryError",
        // Standard output carries the replies, and a crash should leave no files.
        "-Xlog:disable",
        "-XX:+DisplayVMOutputToStderr",
        "-XX:+SuppressFatalErrorMessage",
        "-XX:-CreateCoredumpOnCrash");
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith("org.lwjgl.") || name.equals("java.io.tmpdir")) {
        command.add("-D" + name + "=" + System.getProperty(name));
      }
    }
    Collections.addAll(
        command, "-cp", System.getProperty("java.class.path"), ChildMain.class.getName());
    for (Limit limit : Limit.values()) {
      command.add(Long.toString(limits.get(limit)));
    }
    return command;
  }

  /** Blocks until the reply, or until the process ends. */
  ChildMessage call(ChildMessage request, Budget budget) {
    try {
      codec.write(ChildMessage.class, request);
      return codec.read(ChildMessage.class, budget);
    } catch (IOException e) {
      int status = exitStatus();
      Failure cause = killedFor.get();
      if (cause != null) {
        throw cause;
      }
      if (status == OUT_OF_MEMORY) {
        throw overLimit(Limit.IMPORT_BYTES, "bytes of memory", budget.limits());
      }
      throw new Failure(
          Reason.IMPORT_FAILED,
          "the importer process ended while it read the model (exit status " + status + ")",
          e);
    }
  }

  private int exitStatus() {
    try {
      return process.waitFor(1, TimeUnit.SECONDS) ? process.exitValue() : -1;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return -1;
    }
  }

  static Failure overLimit(Limit limit, String unit, Limits limits) {
    return new Failure(
        Reason.LIMIT_EXCEEDED,
        "the import needs more than %d %s, the server's --%s"
            .formatted(limits.get(limit), unit, limit.flag()));
  }

  /** 0 if it cannot be told, as when the process has ended. */
  long residentBytes() {
    try {
      for (String line : Files.readAllLines(Path.of("/proc", "" + process.pid(), "status"))) {
        if (line.startsWith("VmRSS:")) {
          return 1024 * Long.parseLong(line.replaceAll("[^0-9]", ""));
        }
      }
      return 0;
    } catch (IOException e) {
      return 0;
    }
  }

  boolean isUsable() {
    return killedFor.get() == null && process.isAlive();
  }

  /** Ends the process at once, without blocking. A call under way then throws the cause. */
  void kill(Failure cause) {
    killedFor.compareAndSet(null, cause);
    // Process.destroy would also flush the pipe, and so wait for a writer that is blocked on it.
    process.toHandle().destroyForcibly();
  }
}
