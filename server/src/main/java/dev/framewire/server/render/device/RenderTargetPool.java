package dev.framewire.server.render.device;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Gl;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/**
 * The targets and uniform buffers of one context that no drawing holds, so that a run of like
 * frames allocates nothing. What it hands out still holds an earlier picture, and must be cleared.
 */
public final class RenderTargetPool {
  /** What may stay idle when something new is allocated. */
  private static final long IDLE_BYTES = 96L << 20;

  private static final int MAX_IDLE = 64;
  private static final int SMALLEST_BUFFER = 16 << 10;
  private static final int ROUNDING = 64;

  private final Gl gl;

  /** The most recently used is first. */
  private final Deque<RenderTarget> targets = new ArrayDeque<>();

  private final Deque<Buffer> buffers = new ArrayDeque<>();

  public RenderTargetPool(Gl gl) {
    this.gl = gl;
  }

  public RenderTarget exactly(RenderTarget.Spec spec) {
    return take(spec, idle -> idle.equals(spec));
  }

  /** A target that may be somewhat larger than asked, for a size that changes with each frame. */
  public RenderTarget atLeast(RenderTarget.Spec spec) {
    RenderTarget.Spec rounded = spec.resized(roundUp(spec.width()), roundUp(spec.height()));
    return take(
        rounded,
        idle ->
            idle.resized(spec.width(), spec.height()).equals(spec)
                && idle.width() >= spec.width()
                && idle.height() >= spec.height()
                && (long) idle.width() * idle.height() <= 2.5 * rounded.width() * rounded.height());
  }

  public Buffer buffer(long size) {
    long capacity = Math.max(SMALLEST_BUFFER, Long.highestOneBit(size - 1) * 2);
    for (Buffer idle : buffers) {
      if (idle.bytes() == capacity) {
        buffers.remove(idle);
        return idle;
      }
    }
    trim(IDLE_BYTES);
    return Buffer.create(gl, Buffer.Usage.DYNAMIC, capacity);
  }

  public void release(RenderTarget target) {
    targets.addFirst(target);
  }

  public void release(Buffer buffer) {
    buffers.addFirst(buffer);
  }

  /** Deletes the least recently used, until targets and buffers are each within the bytes. */
  public void trim(long bytes) {
    while (targets.size() > MAX_IDLE
        || targets.stream().mapToLong(RenderTarget::bytes).sum() > bytes) {
      targets.removeLast().close();
    }
    while (buffers.size() > MAX_IDLE || buffers.stream().mapToLong(Buffer::bytes).sum() > bytes) {
      buffers.removeLast().close();
    }
  }

  private RenderTarget take(RenderTarget.Spec spec, Predicate<RenderTarget.Spec> fits) {
    for (RenderTarget idle : targets) {
      if (fits.test(idle.spec())) {
        targets.remove(idle);
        return idle;
      }
    }
    trim(IDLE_BYTES);
    return new RenderTarget(gl, spec);
  }

  private int roundUp(int side) {
    return Math.min((side + ROUNDING - 1) / ROUNDING * ROUNDING, gl.features().maxTargetSize());
  }
}
