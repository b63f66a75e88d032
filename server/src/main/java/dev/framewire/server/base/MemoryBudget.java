package dev.framewire.server.base;

/**
 * Divides a container's memory limit among the things that can grow, so that their ceilings add up
 * to less than the limit. Since Kubernetes 1.28 an out-of-memory kill takes the whole container.
 *
 * <p>The launcher reads the limit from the cgroup, passes it as {@code framewire.memory}, and sizes
 * the heap. The shares here are of what is left after the heap and {@link #RESERVED_BYTES}.
 */
public enum MemoryBudget {
  /** Importer processes, and what an import decodes. */
  IMPORTERS(30),
  /** Scenes and render targets. They are in the container's memory when the device is the CPU. */
  DEVICE(25),
  /** Video encoder processes. */
  ENCODERS(10),
  /** Images that are being decoded into staging buffers. */
  STAGING(10),
  /** The render threads' pixel buffers. */
  PIXEL_BUFFERS(5),
  /** Java's direct buffers, which the launcher caps at this share. */
  DIRECT_BUFFERS(20);

  /** For what has no budget: the JVM itself, the driver and its shader compiler. */
  private static final long RESERVED_BYTES = 384L << 20;

  /** So that a container that is too small for any promise can still draw a small model. */
  private static final long MIN_SHARED_BYTES = 256L << 20;

  private final int percent;

  MemoryBudget(int percent) {
    this.percent = percent;
  }

  /** The lesser of this share and {@code bytes}. With no memory limit, {@code bytes}. */
  public long cap(long bytes) {
    Long limit = Long.getLong("framewire.memory");
    return limit == null ? bytes : Math.min(bytes, share(limit, Runtime.getRuntime().maxMemory()));
  }

  long share(long limit, long heap) {
    return Math.max(MIN_SHARED_BYTES, limit - heap - RESERVED_BYTES) / 100 * percent;
  }
}
