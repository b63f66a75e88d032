package dev.framewire.server.importer.io;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * The memory that all running imports share. Native memory, which is the child processes and the
 * direct buffers, is held to {@link Limit#IMPORT_TOTAL_BYTES}, and arrays to the Java heap.
 * Thread-safe.
 */
public final class ImportMemory {
  /** Leaves the rest of the server some of the heap. */
  static final long MAX_HEAP_BYTES = Runtime.getRuntime().maxMemory() / 8 * 7;

  private final Limits limits;
  private final LongSupplier processBytes;
  private final Runnable stopIdleProcesses;
  private final AtomicLong direct = new AtomicLong();
  private final AtomicLong heap = new AtomicLong();

  public ImportMemory(Limits limits, LongSupplier processBytes, Runnable stopIdleProcesses) {
    this.limits = limits;
    this.processBytes = processBytes;
    this.stopIdleProcesses = stopIdleProcesses;
  }

  /** True if native memory is over the limit even after the idle processes have been stopped. */
  public boolean isExhausted() {
    if (isOver()) {
      stopIdleProcesses.run();
    }
    return isOver();
  }

  private boolean isOver() {
    return direct.get() + processBytes.getAsLong() > limits.get(Limit.IMPORT_TOTAL_BYTES);
  }

  /** The error for an import that holds this much native memory when there is none left. */
  public Failure refusal(long ownBytes) {
    long limit = limits.get(Limit.IMPORT_TOTAL_BYTES);
    String what =
        "more than %d bytes of memory, the server's --%s"
            .formatted(limit, Limit.IMPORT_TOTAL_BYTES.flag());
    return ownBytes > limit
        ? new Failure(Reason.LIMIT_EXCEEDED, "the import needs " + what)
        : new Failure(
            Reason.OVERLOADED, "the running imports together need " + what + "; try again later");
  }

  void addDirect(long bytes) {
    direct.addAndGet(bytes);
  }

  /** Returns false if the heap is now overcommitted. */
  boolean addHeap(long bytes) {
    return heap.addAndGet(bytes) <= MAX_HEAP_BYTES;
  }
}
