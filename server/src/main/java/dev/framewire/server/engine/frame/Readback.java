package dev.framewire.server.engine.frame;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.transfer.BufferPool;
import dev.framewire.server.transfer.Lease;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reads the tiles of a {@link TileRow} into one fenced pack buffer for each of its bands. */
public final class Readback {
  private final BufferPool pool;
  private final TileRow row;
  private final Timings timings;
  private final List<CompletableFuture<Lease>> bands;

  /** Used on the render thread. A slot leaves this list when its fence takes it over. */
  private final Deque<Lease> unfenced = new ArrayDeque<>();

  private int fenced;
  private CompletableFuture<?> issued = CompletableFuture.completedFuture(true);

  Readback(BufferPool pool, TileRow row, Timings timings) {
    this.pool = pool;
    this.row = row;
    this.timings = timings;
    bands = row.bands().stream().map(band -> new CompletableFuture<Lease>()).toList();
  }

  /** Each band's mapped pixels, which the caller then owns. Every one completes, well or not. */
  public List<CompletableFuture<Lease>> bands() {
    return bands;
  }

  /** Completes when every command has been issued, long before a GPU has run them. */
  public CompletableFuture<?> issued() {
    return issued;
  }

  /**
   * Waits until the commands have been issued, so that later commands come after them, and returns
   * the first band. If it throws, the caller owns nothing.
   */
  public CompletableFuture<Lease> awaitIssued(Cancellation cancellation) {
    try {
      cancellation.await(issued);
      return bands.get(0);
    } catch (Failure e) {
      bands.forEach(band -> band.thenAccept(Lease::close));
      throw e;
    }
  }

  /** Ties the bands to the drawings that fill them, and returns {@link #issued}. */
  CompletableFuture<?> endWith(CompletableFuture<?> drawings) {
    issued =
        drawings.whenComplete(
            (done, thrown) -> {
              if (thrown != null) {
                fail(thrown);
              }
            });
    return issued;
  }

  void fail(Throwable thrown) {
    unfenced.forEach(Lease::close);
    bands.listIterator(fenced).forEachRemaining(band -> band.completeExceptionally(thrown));
  }

  /** Runs on the render thread, for each tile from the left. */
  void read(Gl gl, Drawing.Picture picture, Region tile) {
    while (unfenced.size() < bands.size()) {
      unfenced.add(pool.acquire(gl, row.bytes(row.bands().get(unfenced.size()))));
    }
    boolean lastTile = tile.equals(row.tiles().get(row.tiles().size() - 1));
    int texels = row.pixelBytes() / 4;
    Iterator<Region> regions = row.bands().iterator();
    for (Lease lease : List.copyOf(unfenced)) {
      Region band = regions.next();
      var from =
          new Region(
              picture.x(), picture.y() + band.y() - tile.y(), texels * tile.width(), band.height());
      picture
          .framebuffer()
          .read(from, lease.buffer(), 4L * texels * (tile.x() - band.x()), texels * band.width());
      if (lastTile) {
        fence(gl, lease);
      }
    }
  }

  private void fence(Gl gl, Lease lease) {
    long start = System.nanoTime();
    CompletableFuture<Lease> packed = lease.pack(gl);
    unfenced.remove();
    boolean first = fenced == 0;
    CompletableFuture<Lease> band = bands.get(fenced++);
    packed.whenComplete(
        (mapped, thrown) -> {
          if (first) {
            timings.addSince(Stage.FENCE_WAIT, start);
          }
          if (thrown == null) {
            band.complete(mapped);
          } else {
            band.completeExceptionally(thrown);
          }
        });
  }
}
