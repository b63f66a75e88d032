package dev.framewire.server.engine.frame;

import dev.framewire.server.base.Region;
import dev.framewire.server.engine.device.DrawRequest;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.transfer.Lease;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Draws a tileRow's tiles on a worker, and reads them into one fenced pack buffer for each band.
 */
public final class TileRowReadback {
  private final Worker worker;
  private final TileRow tileRow;
  private final Timings timings;
  private final List<CompletableFuture<Lease>> bands;

  /** Used on the render thread. A slot leaves this list when its fence takes it over. */
  private final Deque<Lease> unfenced = new ArrayDeque<>();

  private int fenced;

  public TileRowReadback(Worker worker, TileRow tileRow, Timings timings) {
    this.worker = worker;
    this.tileRow = tileRow;
    this.timings = timings;
    bands = tileRow.bands().stream().map(band -> new CompletableFuture<Lease>()).toList();
  }

  /** Each band's mapped pixels, which the caller then owns. Every one completes, well or not. */
  public List<CompletableFuture<Lease>> bands() {
    return bands;
  }

  /**
   * Draws when {@code earlier} is done, and fails if that does. The result completes when every
   * command has been issued, long before a GPU has run them.
   */
  public CompletableFuture<?> drawAfter(
      CompletableFuture<?> earlier, Function<Region, DrawRequest> drawRequests) {
    CompletableFuture<?> issued = earlier;
    for (Region tile : tileRow.tiles()) {
      issued =
          issued.thenCompose(
              done ->
                  worker.draw(drawRequests.apply(tile), (gl, picture) -> read(gl, picture, tile)));
    }
    return issued.whenComplete(
        (done, thrown) -> {
          if (thrown != null) {
            unfenced.forEach(Lease::close);
            bands.listIterator(fenced).forEachRemaining(band -> band.completeExceptionally(thrown));
          }
        });
  }

  private boolean read(Gl gl, Drawing.Picture picture, Region tile) {
    while (unfenced.size() < bands.size()) {
      unfenced.add(worker.pack().acquire(gl, TileRow.bytes(tileRow.bands().get(unfenced.size()))));
    }
    boolean lastTile = tile.equals(tileRow.tiles().get(tileRow.tiles().size() - 1));
    Iterator<Region> regions = tileRow.bands().iterator();
    for (Lease lease : List.copyOf(unfenced)) {
      Region band = regions.next();
      var from =
          new Region(picture.x(), picture.y() + band.y() - tile.y(), tile.width(), band.height());
      picture.framebuffer().read(from, lease.buffer(), 4L * tile.x(), band.width());
      if (lastTile) {
        fence(gl, lease);
      }
    }
    return true;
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
