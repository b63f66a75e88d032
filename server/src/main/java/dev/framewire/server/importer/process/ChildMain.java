package dev.framewire.server.importer.process;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.Budget;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * An importer process: it serves requests from standard input, and ends when that does. Assimp runs
 * here and nowhere else.
 */
final class ChildMain {
  /** Precedes each result, and stands in its place if it has a reason. */
  record Status(@Nullable Reason reason, String message) {}

  private ChildMain() {}

  /** Takes the values of {@link Limit}, in its order. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Limits limits = Limits.DEFAULT;
    for (Limit limit : Limit.values()) {
      limits = limits.with(limit, Long.parseLong(arguments[limit.ordinal()]));
    }
    var replies =
        new RecordCodec(InputStream.nullInputStream(), new FileOutputStream(FileDescriptor.out));
    System.setOut(System.err);

    var requests = new LinkedBlockingQueue<ChildTask<?>>();
    Limits fixed = limits;
    var listener = new Thread(() -> listen(requests, fixed), "requests");
    listener.setDaemon(true);
    listener.start();
    while (true) {
      serve(requests.take(), new Budget(fixed, new Cancellation()), replies);
    }
  }

  /** Reads on a thread of its own, to notice the server's death even while Assimp hangs. */
  private static void listen(BlockingQueue<ChildTask<?>> requests, Limits limits) {
    var codec = new RecordCodec(System.in, OutputStream.nullOutputStream());
    try {
      while (true) {
        var budget = new Budget(limits, new Cancellation());
        Class<?> type = Class.forName(codec.read(String.class, budget));
        requests.add((ChildTask<?>) codec.read(type, budget));
      }
    } catch (IOException | ClassNotFoundException e) {
      Runtime.getRuntime().halt(0);
    } finally {
      Runtime.getRuntime().halt(ChildProcess.OUT_OF_MEMORY);
    }
  }

  private static <R> void serve(ChildTask<R> task, Budget budget, RecordCodec replies)
      throws IOException {
    R result = null;
    var status = new Status(null, "");
    try {
      result = task.run(budget);
    } catch (Failure e) {
      status = new Status(e.reason(), e.getMessage());
    } catch (RuntimeException e) {
      status =
          new Status(
              Reason.INVALID_MODEL, "the model is inconsistent: " + Text.clean(e.toString()));
    } catch (LinkageError e) {
      status =
          new Status(
              Reason.IMPORT_FAILED,
              "the Assimp library cannot be loaded: " + Text.clean(e.toString()));
    }
    replies.write(Status.class, status);
    if (result != null) {
      replies.write(task.resultType(), result);
    }
  }
}
