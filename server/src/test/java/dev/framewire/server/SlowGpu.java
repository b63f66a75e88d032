package dev.framewire.server;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Driver;
import dev.framewire.server.gl.Fence;
import dev.framewire.server.gl.Gl;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * Makes llvmpipe behave as a GPU may. A fence stays unsignalled for a seeded while, and until then
 * its pack buffer holds poison and its unpack buffer must not change. It can also signal fences
 * early, run out of memory, lose its contexts and hang.
 */
public final class SlowGpu implements Driver {
  private static final byte POISON = (byte) 0xDB;

  private final Random random;
  private final int longestMillis;
  private final boolean bufferStorage;
  private final AtomicInteger packs = new AtomicInteger();
  private final AtomicInteger pendingPacks = new AtomicInteger();
  private final AtomicInteger mostPendingPacks = new AtomicInteger();
  private final AtomicInteger failingAllocations = new AtomicInteger();
  private final AtomicInteger violations = new AtomicInteger();
  private final AtomicBoolean reset = new AtomicBoolean();
  private final AtomicBoolean outOfMemory = new AtomicBoolean();
  private final AtomicInteger failingPacks = new AtomicInteger();

  /** The work that is left for each buffer whose fence was signalled early. */
  private final Map<Buffer, Runnable> unfinished = new ConcurrentHashMap<>();

  private final Map<Buffer, Integer> synchronizedMaps =
      Collections.synchronizedMap(new WeakHashMap<>());
  private volatile boolean earlyPacks;
  private volatile boolean earlyUnpacks;
  private volatile boolean holdPacks;
  private volatile boolean holdUnpacks;
  private volatile CompletableFuture<?> hang = CompletableFuture.completedFuture(null);

  /** Without buffer storage, a buffer is mapped after its fence. */
  public SlowGpu(long seed, int longestMillis, boolean bufferStorage) {
    random = new Random(seed);
    this.longestMillis = longestMillis;
    this.bufferStorage = bufferStorage;
  }

  /** While true, no pack fence is signalled. */
  public void holdPacks(boolean hold) {
    holdPacks = hold;
  }

  public void holdUnpacks(boolean hold) {
    holdUnpacks = hold;
  }

  /** While true, a pack fence is signalled at once, and only an ordinary mapping ends the work. */
  public void signalPacksEarly(boolean early) {
    earlyPacks = early;
  }

  public void signalUnpacksEarly(boolean early) {
    earlyUnpacks = early;
  }

  /** The next reads leave poison and raise {@code GL_OUT_OF_MEMORY}, yet signal their fences. */
  public void failPacks(int count) {
    failingPacks.set(count);
  }

  /** The next check for errors finds that a command has run out of memory. */
  public void failCommand() {
    outOfMemory.set(true);
  }

  /** How often a buffer was mapped in the way that waits for its commands. */
  public int synchronizedMaps(Buffer buffer) {
    return synchronizedMaps.getOrDefault(buffer, 0);
  }

  /** How many pack fences there have been. */
  public int packs() {
    return packs.get();
  }

  public int pendingPacks() {
    return pendingPacks.get();
  }

  public int mostPendingPacks() {
    return mostPendingPacks.get();
  }

  /** How often an unpack buffer was changed before its fence. */
  public int violations() {
    return violations.get();
  }

  public void failAllocations(int count) {
    failingAllocations.set(count);
  }

  public int allocationsStillToFail() {
    return failingAllocations.get();
  }

  /** The next context that looks finds that it is lost. */
  public void reset() {
    reset.set(true);
  }

  /** Blocks the thread that makes a pack fence, until the future completes. */
  public void hangUntil(CompletableFuture<?> end) {
    hang = end;
  }

  @Override
  public Fence packFence(Gl gl, Fence fence, Buffer written, long bytes) {
    hang.join();
    packs.incrementAndGet();
    boolean early = earlyPacks;
    byte[] truth = read(gl, written, (int) (early ? written.bytes() : bytes));
    byte[] poison = new byte[truth.length];
    Arrays.fill(poison, POISON);
    write(gl, written, poison);
    if (early) {
      unfinished.put(written, () -> write(gl, written, truth));
      return fence;
    }
    if (failingPacks.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
      outOfMemory.set(true);
      return fence;
    }
    mostPendingPacks.accumulateAndGet(pendingPacks.incrementAndGet(), Math::max);
    return new Delayed(
        fence, () -> holdPacks, () -> write(gl, written, truth), pendingPacks::decrementAndGet);
  }

  @Override
  public Fence unpackFence(Gl gl, Fence fence, Buffer read, long bytes) {
    byte[] before = read(gl, read, (int) bytes);
    Runnable compare =
        () -> violations.addAndGet(Arrays.equals(before, read(gl, read, (int) bytes)) ? 0 : 1);
    if (!earlyUnpacks) {
      return new Delayed(fence, () -> holdUnpacks, compare, () -> {});
    }
    // Whatever the commands write to the buffer itself has not arrived yet.
    byte[] truth = read(gl, read, (int) read.bytes());
    write(gl, read, Arrays.copyOf(before, truth.length));
    Runnable finish =
        () -> {
          compare.run();
          write(gl, read, truth);
        };
    violations.addAndGet(unfinished.put(read, finish) == null ? 0 : 1);
    return fence;
  }

  @Override
  public void beforeSynchronizedMap(Buffer buffer) {
    synchronizedMaps.merge(buffer, 1, Integer::sum);
    Optional.ofNullable(unfinished.remove(buffer)).ifPresent(Runnable::run);
  }

  @Override
  public int commandError(int error) {
    return outOfMemory.getAndSet(false) ? 0x0505 : error;
  }

  @Override
  public int allocationError(int error, long bytes) {
    return bytes > 0 && failingAllocations.getAndUpdate(left -> Math.max(0, left - 1)) > 0
        ? 0x0505
        : error;
  }

  @Override
  public boolean isLost(boolean lost) {
    return lost || reset.getAndSet(false);
  }

  @Override
  public boolean offers(String extension) {
    return bufferStorage || !extension.endsWith("_buffer_storage");
  }

  private byte[] read(Gl gl, Buffer source, int length) {
    byte[] bytes = new byte[length];
    try (Buffer copy = scratch(gl, Buffer.Usage.PACK, length)) {
      source.copyTo(0, copy, 0, length);
      gl.finish();
      copy.stopPersisting();
      copy.map(Math.max(1, length)).get(bytes);
    }
    return bytes;
  }

  private void write(Gl gl, Buffer destination, byte[] bytes) {
    try (Buffer copy = scratch(gl, Buffer.Usage.UNPACK, bytes.length)) {
      copy.map(Math.max(1, bytes.length)).put(bytes);
      copy.unmap();
      copy.copyTo(0, destination, 0, bytes.length);
    }
    // On zink, only a mapping really waits.
    read(gl, destination, 1);
  }

  private Buffer scratch(Gl gl, Buffer.Usage usage, int length) {
    int spared = failingAllocations.getAndSet(0);
    Buffer buffer = Buffer.create(gl, usage, Math.max(1, length));
    failingAllocations.addAndGet(spared);
    return buffer;
  }

  private final class Delayed implements Fence {
    private final long due = System.nanoTime() + random.nextInt(longestMillis + 1) * 1_000_000L;
    private final Fence real;
    private final BooleanSupplier held;
    private final Runnable onSignal;
    private final Runnable onClose;
    private boolean signalled;

    Delayed(Fence real, BooleanSupplier held, Runnable onSignal, Runnable onClose) {
      this.real = real;
      this.held = held;
      this.onSignal = onSignal;
      this.onClose = onClose;
    }

    @Override
    public boolean isSignalled() {
      if (!signalled
          && !held.getAsBoolean()
          && System.nanoTime() - due >= 0
          && real.isSignalled()) {
        signalled = true;
        onSignal.run();
      }
      return signalled;
    }

    @Override
    public void close() {
      onClose.run();
      real.close();
    }
  }
}
