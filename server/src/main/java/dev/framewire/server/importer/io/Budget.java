package dev.framewire.server.importer.io;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What one import may spend. Readers reserve memory from a header's counts before they allocate it.
 * Thread-safe, for the pieces of {@link Parallel}.
 */
public final class Budget implements AutoCloseable {
  private final Limits limits;
  private final Cancellation cancellation;
  private final ImportMemory shared;
  private long reserved;
  private long expanded;
  private long heapBytes;
  private final AtomicLong directBytes = new AtomicLong();

  /** A budget that shares memory with no other. */
  public Budget(Limits limits, Cancellation cancellation) {
    this(limits, cancellation, new ImportMemory(limits, () -> 0, () -> {}));
  }

  public Budget(Limits limits, Cancellation cancellation, ImportMemory shared) {
    this.shared = shared;
    this.limits = limits;
    this.cancellation = cancellation;
  }

  public Limits limits() {
    return limits;
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  public void check(Limit limit, long value, String what) {
    cancellation.check();
    limits.check(limit, value, what);
  }

  /** Takes memory for {@code count} items, which must also fit into one array. */
  public synchronized void reserve(long count, long bytesEach) {
    checkAlone(count, bytesEach);
    heapBytes += count * bytesEach;
    if (!shared.addHeap(count * bytesEach)) {
      throw new Failure(
          Reason.OVERLOADED,
          "the running imports together need more than the server's Java heap; try again later");
    }
  }

  private synchronized void checkAlone(long count, long bytesEach) {
    cancellation.check();
    reserved = Counts.add(reserved, Counts.multiply(count, bytesEach));
    limits.check(Limit.IMPORT_BYTES, reserved, "bytes of the decoded model");
    if (reserved > ImportMemory.MAX_HEAP_BYTES || count > Integer.MAX_VALUE - 16) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          "bytes of the decoded model",
          reserved,
          "what fits into the server's Java heap");
    }
  }

  /** Counts a zip's entry. Zips inside each other share the limit. */
  public synchronized void expand(long bytes) {
    expanded = Counts.add(expanded, bytes);
    check(Limit.ZIP_BYTES, expanded, "bytes that the zip expands to");
  }

  /** Returns what {@link #reserve} took for scratch space. */
  public synchronized void release(long count, long bytesEach) {
    reserved -= count * bytesEach;
    heapBytes -= count * bytesEach;
    shared.addHeap(-count * bytesEach);
  }

  public float[] floats(long count) {
    reserve(count, Float.BYTES);
    return new float[(int) count];
  }

  public int[] ints(long count) {
    reserve(count, Integer.BYTES);
    return new int[(int) count];
  }

  /** A direct, little-endian buffer that the garbage collector frees. */
  public ByteBuffer bytes(long count) {
    checkAlone(count, 1);
    shared.addDirect(count);
    long own = directBytes.addAndGet(count);
    if (shared.isExhausted()) {
      throw shared.refusal(own);
    }
    return ByteBuffer.allocateDirect((int) count).order(ByteOrder.LITTLE_ENDIAN);
  }

  public ByteBuffer direct(byte[] bytes) {
    return bytes(bytes.length).put(0, bytes);
  }

  /** Notices cancellation now and then in a tight loop. */
  public void poll(int iteration) {
    if ((iteration & 0xffff) == 0) {
      cancellation.check();
    }
  }

  /** What {@link #bytes} has given out. Any thread may ask. */
  public long directBytes() {
    return directBytes.get();
  }

  /**
   * Returns everything to the shared memory. What the scene keeps is the model cache's to count.
   */
  @Override
  public synchronized void close() {
    shared.addHeap(-heapBytes);
    heapBytes = 0;
    shared.addDirect(-directBytes.getAndSet(0));
  }
}
