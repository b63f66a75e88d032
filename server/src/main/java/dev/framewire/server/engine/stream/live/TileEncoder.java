package dev.framewire.server.engine.stream.live;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.stream.command.TileFormat;
import dev.framewire.server.scene.View;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Encodes each picture of a stream as the tiles that the client lacks. One thread uses it at a
 * time, and every result must be sent, in order.
 */
final class TileEncoder {
  private final TileFormat format;
  private @Nullable TileGrid grid;
  private Channel channel = Channel.COLOR;

  TileEncoder(TileFormat format) {
    this.format = format.still();
  }

  /** Makes the next picture cover the whole frame, as the client has been sent video since. */
  void reset() {
    grid = null;
  }

  /** The result may refer to the picture's memory. */
  EncodedTiles encode(View view, ByteBuffer picture, EncodeOptions options) {
    boolean lossy =
        format.isLossy()
            && view.channel() == Channel.COLOR
            && options.quality() < (format == TileFormat.WEBP ? 100 : TileGrid.LOSSLESS);
    int quality = lossy ? options.quality() : TileGrid.LOSSLESS;
    boolean fresh = grid == null || !grid.fits(view) || channel != view.channel();
    TileGrid known = fresh ? new TileGrid(view.width(), view.height()) : requireNonNull(grid);
    grid = known;
    channel = view.channel();
    known.update(picture);
    List<Region> runs = known.runsBelow(options.improve() ? quality : 1);
    // A picture of a new size replaces the old one, so it cannot come in parts.
    long budget = lossy || fresh ? Long.MAX_VALUE : options.budget();
    List<Region> regions =
        lossy ? TileGrid.gather(runs) : budget == Long.MAX_VALUE ? TileGrid.stack(runs) : runs;
    var tiles = new EncodedTiles(picture, view.width());
    try {
      for (Region region : regions) {
        if (tiles.bytes() < budget) {
          tiles.add(region, lossy || !format.isLossy() ? format : TileFormat.DEFLATE, quality);
          known.sent(region, quality);
        }
      }
    } catch (RuntimeException | Error e) {
      tiles.close();
      throw e;
    }
    tiles.finish(
        tiles.tiles().size() == regions.size(),
        options.last() && known.runsBelow(TileGrid.LOSSLESS).isEmpty());
    return tiles;
  }
}
