package dev.framewire.server.importer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * An importer process: it serves requests from standard input, and ends when that does. Assimp runs
 * here and nowhere else.
 */
final class ChildMain {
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
    volunteerForOomKiller();
    var requests = new LinkedBlockingQueue<ChildMessage>();
    Limits fixed = limits;
    var listener = new Thread(() -> listen(requests, fixed), "requests");
    listener.setDaemon(true);
    listener.start();
    while (true) {
      replies.write(
          ChildMessage.class, serve(requests.take(), new Budget(fixed, new Cancellation())));
    }
  }

  /** Reads on a thread of its own, to notice the server's death even while Assimp hangs. */
  private static void listen(BlockingQueue<ChildMessage> requests, Limits limits) {
    var codec = new RecordCodec(System.in, OutputStream.nullOutputStream());
    try {
      while (true) {
        requests.add(codec.read(ChildMessage.class, new Budget(limits, new Cancellation())));
      }
    } catch (IOException e) {
      Runtime.getRuntime().halt(0);
    } finally {
      Runtime.getRuntime().halt(ChildProcess.OUT_OF_MEMORY);
    }
  }

  private static ChildMessage serve(ChildMessage request, Budget budget) {
    try {
      if (request instanceof ChildMessage.ReadModel model) {
        return AssimpModel.read(model, budget);
      }
      var decoded = new ArrayList<DracoDecoder.Decoded>();
      for (DracoDecoder.Encoded stream : ((ChildMessage.DecodeDraco) request).streams()) {
        decoded.add(AssimpDraco.decode(stream, budget));
      }
      return new ChildMessage.Geometry(decoded);
    } catch (Failure e) {
      return new ChildMessage.Refused(e.reason(), e.getMessage());
    } catch (RuntimeException e) {
      return new ChildMessage.Refused(
          Reason.INVALID_MODEL, "the model is inconsistent: " + Text.clean(e.toString()));
    } catch (LinkageError e) {
      return new ChildMessage.Refused(
          Reason.IMPORT_FAILED, "the Assimp library cannot be loaded: " + Text.clean(e.toString()));
    }
  }

  /** When a container runs out of memory, this process should go before the server does. */
  private static void volunteerForOomKiller() {
    try {
      Files.writeString(Path.of("/proc/self/oom_score_adj"), "1000");
    } catch (IOException e) {
      // Some sandboxes forbid it, and the server watches our memory in any case.
    }
  }
}
