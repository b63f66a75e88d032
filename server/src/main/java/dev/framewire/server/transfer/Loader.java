package dev.framewire.server.transfer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.MemoryBudget;
import dev.framewire.server.base.Waits;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.GlObject;
import dev.framewire.server.gl.GlThread;
import dev.framewire.server.gl.ShareGroup;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * A device's contexts for loading, beside those that draw: one for transfers, and one for the
 * shader compiler, whose long calls would hold transfers up. Thread-safe.
 */
public final class Loader implements AutoCloseable {
  /** Enough to keep for each decoder the buffer of a 2048x2048 image with its mipmaps. */
  private static final long STAGING_PER_DECODER = 24L << 20;

  /** Larger images take buffers beyond the pool's budget, but together no more than this. */
  private static final long MAX_STAGING_BYTES = MemoryBudget.STAGING.cap(8L << 30);

  private final GlThread transfers;
  private final GlThread compiler;
  private final BufferPool staging;
  private final Queue<CompletableFuture<?>> deleting = new ConcurrentLinkedQueue<>();

  private long reservedBytes;

  /** A loader for one thread to feed. */
  public Loader(String name, ShareGroup group, Runnable onLost) {
    this(name, group, 1, onLost);
  }

  /** {@code decoders} is the number of threads that fill staging buffers at once. */
  public Loader(String name, ShareGroup group, int decoders, Runnable onLost) {
    transfers = new GlThread(name + "-loader", group, onLost);
    compiler = GlThread.forCompiling(name + "-compiler", group, onLost);
    staging =
        new BufferPool(
            transfers,
            Buffer.Usage.UNPACK,
            Math.min(decoders * STAGING_PER_DECODER, MAX_STAGING_BYTES / 2));
  }

  /** Starts loading one resource. Its tasks are in the given lane. */
  public Upload begin(Object lane, Cancellation cancellation) {
    return new Upload(this, lane, cancellation);
  }

  public GlThread transfers() {
    return transfers;
  }

  public GlThread compiler() {
    return compiler;
  }

  public BufferPool staging() {
    return staging;
  }

  /** Deletes the idle staging buffers. Completes when earlier deletions have run too. */
  public CompletableFuture<?> freeMemory() {
    return CompletableFuture.allOf(deleting.toArray(CompletableFuture<?>[]::new))
        .thenCompose(deleted -> transfers.execute(this, staging::clear));
  }

  /** Waits until other transfers leave room. A transfer that is alone always has room. */
  synchronized void reserveStaging(int bytes, Cancellation cancellation) {
    cancellation.check();
    while (reservedBytes > 0 && reservedBytes + bytes > MAX_STAGING_BYTES) {
      Waits.on(this, 50);
      cancellation.check();
    }
    reservedBytes += bytes;
  }

  synchronized void releaseStaging(int bytes) {
    reservedBytes -= bytes;
    notifyAll();
  }

  /** Deletes objects after the lane's earlier commands. */
  CompletableFuture<?> delete(Object lane, List<GlObject> objects) {
    CompletableFuture<?> deleted =
        transfers.execute(
            lane,
            gl -> {
              objects.forEach(GlObject::close);
              gl.flush();
            });
    deleting.add(deleted);
    return deleted.whenComplete((done, thrown) -> deleting.removeIf(CompletableFuture::isDone));
  }

  @Override
  public void close() {
    compiler.close();
    transfers.close();
  }
}
