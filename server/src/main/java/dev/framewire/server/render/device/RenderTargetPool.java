package dev.framewire.server.render.device;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Gl;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The targets and uniform buffers of one context that no drawing holds, so that a run of like
 * frames allocates nothing. What it hands out still holds an earlier picture, and must be cleared.
 */
public final class RenderTargetPool {
  /** What may stay idle when something new is allocated, however long it has been unused. */
  private static final long IDLE_BYTES = 96L << 20;

  /** Targets of this many drawings stay beyond that, so that sizes in turn allocate nothing. */
  private static final int RECENT_DRAWINGS = 12;

  private static final int MAX_IDLE = 128;
  private static final int SMALLEST_BUFFER = 16 << 10;
  private static final int ROUNDING = 64;

  private record Idle(RenderTarget target, long drawing) {}

  private final Gl gl;

  /** The most recently used is first. */
  private final Deque<Idle> targets = new ArrayDeque<>();

  private final Deque<Buffer> buffers = new ArrayDeque<>();

  /** What the targets that are worth keeping show. */
  private final Map<RenderTarget, Object> contents = new HashMap<>();

  private long drawings;
  private long bytes;

  public RenderTargetPool(Gl gl) {
    this.gl = gl;
  }

  /** Tells the pool that a drawing begins. Its targets age by these. */
  public void nextDrawing() {
    drawings++;
  }

  /** The device memory of all that it made, idle or in use. */
  public long bytes() {
    return bytes;
  }

  /** Takes the idle target that was last {@linkplain #label labelled} with the key, if any. */
  public @Nullable RenderTarget showing(Object key, RenderTarget.Spec spec) {
    return takeIdle(idle -> key.equals(contents.get(idle)) && idle.spec().equals(spec));
  }

  /** Notes what a target shows, until it is handed out for something else. */
  public void label(RenderTarget target, Object key) {
    contents.put(target, key);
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
    makeRoom();
    Buffer buffer = Buffer.create(gl, Buffer.Usage.DYNAMIC, capacity);
    bytes += buffer.bytes();
    return buffer;
  }

  public void release(RenderTarget target) {
    targets.addFirst(new Idle(target, drawings));
  }

  public void release(Buffer buffer) {
    buffers.addFirst(buffer);
  }

  /** Deletes all that is idle. */
  public void clear() {
    trim(0, 0);
  }

  private void makeRoom() {
    trim(IDLE_BYTES, new DevicePolicy(gl.features()).maxIdleTargetBytes());
  }

  /** Deletes the least recently used, down to one limit, or to another for recent targets. */
  private void trim(long limit, long recentLimit) {
    long idle = targets.stream().mapToLong(each -> each.target().bytes()).sum();
    while (targets.size() > MAX_IDLE
        || idle > recentLimit
        || (idle > limit && drawings - targets.getLast().drawing() > RECENT_DRAWINGS)) {
      RenderTarget target = targets.removeLast().target();
      idle -= target.bytes();
      bytes -= target.bytes();
      contents.remove(target);
      target.close();
    }
    while (buffers.size() > MAX_IDLE || buffers.stream().mapToLong(Buffer::bytes).sum() > limit) {
      bytes -= buffers.getLast().bytes();
      buffers.removeLast().close();
    }
  }

  private RenderTarget take(RenderTarget.Spec spec, Predicate<RenderTarget.Spec> fits) {
    RenderTarget target = takeIdle(idle -> !contents.containsKey(idle) && fits.test(idle.spec()));
    if (target == null) {
      target = takeIdle(idle -> fits.test(idle.spec()));
    }
    if (target == null) {
      makeRoom();
      target = new RenderTarget(gl, spec);
      bytes += target.bytes();
    }
    contents.remove(target);
    return target;
  }

  private @Nullable RenderTarget takeIdle(Predicate<RenderTarget> wanted) {
    for (Idle idle : targets) {
      if (wanted.test(idle.target())) {
        targets.remove(idle);
        return idle.target();
      }
    }
    return null;
  }

  private int roundUp(int side) {
    return Math.min((side + ROUNDING - 1) / ROUNDING * ROUNDING, gl.features().maxTargetSize());
  }
}
