package dev.framewire.server.importer.io;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * What one import may spend. Readers reserve memory from a header's counts before they allocate it.
 * Belongs to the importing thread.
 */
public final class Budget {
  private final Limits limits;
  private final Cancellation cancellation;
  private long reserved;
  private long expanded;

  public Budget(Limits limits, Cancellation cancellation) {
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
  public void reserve(long count, long bytesEach) {
    cancellation.check();
    reserved = Counts.add(reserved, Counts.multiply(count, bytesEach));
    limits.check(Limit.IMPORT_BYTES, reserved, "bytes of the decoded model");
    if (reserved > Runtime.getRuntime().maxMemory() / 8 * 7 || count > Integer.MAX_VALUE - 16) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          "bytes of the decoded model",
          reserved,
          "what fits into the server's Java heap");
    }
  }

  /** Counts a zip's entry. Zips inside each other share the limit. */
  public void expand(long bytes) {
    expanded = Counts.add(expanded, bytes);
    check(Limit.ZIP_BYTES, expanded, "bytes that the zip expands to");
  }

  /** Returns what {@link #reserve} took for scratch space. */
  public void release(long count, long bytesEach) {
    reserved -= count * bytesEach;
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
    reserve(count, 1);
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
}
