package dev.framewire.server.transfer;

import dev.framewire.server.base.Cancellation;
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
  private static final long STAGING_BUDGET = 32L << 20;

  private final GlThread transfers;
  private final GlThread compiler;
  private final BufferPool staging;
  private final Queue<CompletableFuture<?>> deleting = new ConcurrentLinkedQueue<>();

  public Loader(String name, ShareGroup group, Runnable onLost) {
    transfers = new GlThread(name + "-loader", group, onLost);
    compiler = new GlThread(name + "-compiler", group, onLost);
    staging = new BufferPool(transfers, Buffer.Usage.UNPACK, STAGING_BUDGET);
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
