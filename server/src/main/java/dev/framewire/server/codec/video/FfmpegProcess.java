package dev.framewire.server.codec.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One run of FFmpeg. One thread uses it at a time, and any may close it. Every wait ends when the
 * process hangs or the request is cancelled, because the process is then killed.
 */
final class FfmpegProcess implements AutoCloseable {
  /** What FFmpeg and the GPU drivers need. The rest of the environment may hold secrets. */
  private static final Pattern INHERITED =
      Pattern.compile("PATH|LD_LIBRARY_PATH|LIBVA_.*|CUDA_.*|NVIDIA_.*");

  /** The capacity of a pipe. */
  private static final int CHUNK_BYTES = 64 << 10;

  private static final int POLL_MILLIS = 200;
  private static final int MAX_LOG_BYTES = 4096;

  private interface Io<T> {
    T run() throws IOException;
  }

  private final Process process;
  private final Duration hangTime;
  private final Cancellation cancellation;
  private final Cancellation.Registration onCancel;
  private final byte[] chunk = new byte[CHUNK_BYTES];
  private volatile boolean hung;

  FfmpegProcess(
      List<String> command, @Nullable Path folder, Duration hangTime, Cancellation cancellation) {
    this.hangTime = hangTime;
    this.cancellation = cancellation;
    var builder = new ProcessBuilder(command).directory(folder == null ? null : folder.toFile());
    builder.environment().keySet().removeIf(name -> !INHERITED.matcher(name).matches());
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new Failure(Reason.INTERNAL, "FFmpeg could not be started", e);
    }
    onCancel = cancellation.onCancel(this::kill);
    try {
      // When a container runs out of memory, this process should go before the server does.
      Files.writeString(Path.of("/proc/" + process.pid() + "/oom_score_adj"), "1000");
    } catch (IOException e) {
      // Some sandboxes forbid it.
    }
  }

  /** Blocks while FFmpeg is behind. The buffer's position does not move. */
  void write(ByteBuffer bytes) {
    watched(
        () -> {
          OutputStream pipe = process.getOutputStream();
          for (int at = bytes.position(); at < bytes.limit(); at += CHUNK_BYTES) {
            int count = Math.min(CHUNK_BYTES, bytes.limit() - at);
            bytes.get(at, chunk, 0, count);
            pipe.write(chunk, 0, count);
          }
          pipe.flush();
          return true;
        });
  }

  /** Exactly this many bytes of the output. */
  byte[] read(int count) {
    return watched(
        () -> {
          byte[] bytes = process.getInputStream().readNBytes(count);
          if (bytes.length < count) {
            throw new EOFException();
          }
          return bytes;
        });
  }

  /** All the output, as text. */
  String readText() {
    return watched(() -> new String(process.getInputStream().readAllBytes(), UTF_8));
  }

  /**
   * Ends the input, and waits for the process to succeed.
   *
   * @param progress is called now and then, and gives a number that changes while all is well
   */
  void finish(LongSupplier progress) {
    watched(
        () -> {
          process.getOutputStream().close();
          return true;
        });
    long known = -1;
    long since = System.nanoTime();
    while (!exits()) {
      long now = progress.getAsLong();
      if (now != known) {
        known = now;
        since = System.nanoTime();
      } else if (System.nanoTime() - since > hangTime.toNanos()) {
        killAsHung();
      }
    }
    if (process.exitValue() != 0) {
      throw failure();
    }
  }

  /** Kills the process if it still runs. Never blocks. */
  @Override
  public void close() {
    onCancel.close();
    kill();
  }

  private <T> T watched(Io<T> io) {
    var done = new CompletableFuture<Boolean>();
    done.completeOnTimeout(false, hangTime.toNanos(), TimeUnit.NANOSECONDS)
        .thenAccept(
            inTime -> {
              if (!inTime) {
                killAsHung();
              }
            });
    try {
      return io.run();
    } catch (IOException e) {
      throw failure();
    } finally {
      done.complete(true);
    }
  }

  private Failure failure() {
    cancellation.check();
    if (hung) {
      return new Failure(
          Reason.INTERNAL, "FFmpeg made no progress for " + hangTime.toSeconds() + " seconds");
    }
    String status = exits() ? "exit status " + process.exitValue() : "a closed pipe";
    // The cause goes to the server's log, and not to the client.
    return new Failure(Reason.INTERNAL, "FFmpeg failed with " + status, new IOException(log()));
  }

  private String log() {
    try {
      InputStream errors = process.getErrorStream();
      return new String(errors.readNBytes(Math.min(MAX_LOG_BYTES, errors.available())), UTF_8);
    } catch (IOException e) {
      return e.toString();
    }
  }

  private boolean exits() {
    try {
      return process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure(Reason.UNAVAILABLE, "the server is stopping", e);
    }
  }

  private void killAsHung() {
    hung = true;
    kill();
  }

  private void kill() {
    if (process.isAlive()) {
      // A wrapper script's children would keep the pipes open.
      List<ProcessHandle> children = process.descendants().toList();
      // Process.destroy would also flush the pipe, and so wait for a writer that is blocked on it.
      process.toHandle().destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
