package dev.framewire.server.importer.process;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.io.Budget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The server's end of one importer process. It is a JVM that runs {@link ChildMain}. */
final class ChildProcess {
  /** The exit status of a JVM whose heap ran out. */
  static final int OUT_OF_MEMORY = 3;

  private static final long MIN_HEAP = 16 << 20;

  final CappedProcess capped;
  private final Process process;
  private final RecordCodec codec;
  private boolean reusable = true;

  ChildProcess(Limits limits) {
    var builder =
        new ProcessBuilder(command(limits)).redirectError(ProcessBuilder.Redirect.DISCARD);
    capped = new CappedProcess(builder, Map.of());
    process = capped.process;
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
  <R> R call(ChildTask<R> task, Budget budget) {
    reusable = false;
    try {
      codec.write(String.class, task.getClass().getName());
      codec.write(task.getClass(), task);
      ChildMain.Status status = codec.read(ChildMain.Status.class, budget);
      if (status.reason() != null) {
        reusable = status.reason() != Reason.IMPORT_FAILED;
        throw new Failure(status.reason(), status.message());
      }
      R result = codec.read(task.resultType(), budget);
      reusable = true;
      return result;
    } catch (IOException e) {
      int status = exitStatus();
      capped.throwIfKilled();
      if (status == OUT_OF_MEMORY) {
        throw CappedProcess.overLimit(Limit.IMPORT_BYTES, "bytes of memory", budget.limits());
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

  /** False once it has died, or a call has left the stream in an unknown state. */
  boolean isReusable() {
    return reusable && capped.isUsable();
  }
}
