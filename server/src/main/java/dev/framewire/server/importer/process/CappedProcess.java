package dev.framewire.server.importer.process;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A child process that can be measured and killed. One thread uses it; any may kill it. */
final class CappedProcess {
  private static final Set<String> INHERITED =
      Set.of("LD_LIBRARY_PATH", "LANG", "LC_ALL", "LC_CTYPE");

  final Process process;
  private volatile long lastResidentBytes;
  private final AtomicReference<@Nullable Failure> killedFor = new AtomicReference<>();

  /** Starts the process with next to none of the server's environment, which may hold secrets. */
  CappedProcess(ProcessBuilder builder, Map<String, String> environment) {
    builder.environment().keySet().retainAll(INHERITED);
    builder.environment().putAll(environment);
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new Failure(Reason.IMPORT_FAILED, "an importer process could not be started", e);
    }
    try {
      // When a container runs out of memory, this process should go before the server does.
      Files.writeString(Path.of("/proc", "" + process.pid(), "oom_score_adj"), "1000");
    } catch (IOException e) {
      // Some sandboxes forbid it, and the watchdog caps the memory in any case.
    }
  }

  /** Throws the cause, if the process was killed. */
  void throwIfKilled() {
    Failure cause = killedFor.get();
    if (cause != null) {
      throw cause;
    }
  }

  static Failure overLimit(Limit limit, String unit, Limits limits) {
    return new Failure(
        Reason.LIMIT_EXCEEDED,
        "the import needs more than %d %s, the server's --%s"
            .formatted(limits.get(limit), unit, limit.flag()));
  }

  /** Reads the resident memory anew. */
  long measure() {
    long bytes = readResidentBytes();
    lastResidentBytes = bytes;
    return bytes;
  }

  /** The last measurement; 0 once the process has been killed. */
  long residentBytes() {
    return killedFor.get() == null ? lastResidentBytes : 0;
  }

  /** 0 if it cannot be told, as when the process has ended. */
  private long readResidentBytes() {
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
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.toHandle().destroyForcibly();
  }
}
