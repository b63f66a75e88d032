package dev.framewire.client;

import java.nio.ByteBuffer;

/** Bytes that were read from the device. It is thread-safe, and may be kept. */
public final class Readback {
  private final PooledBytes bytes;
  private final Timings timings;

  Readback(PooledBytes bytes, Timings timings) {
    this.bytes = bytes;
    this.timings = timings;
  }

  /**
   * A read-only, little-endian buffer. Bytes that the layout skips are zero.
   *
   * @throws IllegalStateException after {@link #release}
   */
  public ByteBuffer bytes() {
    return bytes.view();
  }

  /**
   * The time in the driver's calls, as {@code draw}, and the time that the device worked on alone.
   */
  public Timings timings() {
    return timings;
  }

  /** Gives the memory back for later reads, as {@link Frame#release} does. It is optional. */
  public void release() {
    bytes.release();
  }
}
