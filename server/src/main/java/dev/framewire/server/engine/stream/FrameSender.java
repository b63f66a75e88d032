package dev.framewire.server.engine.stream;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.schedule.Observer;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.scene.View;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Sends pictures as the tiles that the client lacks. The sender's thread uses it. */
final class FrameSender {
  /**
   * How to send one picture.
   *
   * @param quality for a lossy format; {@link TileGrid#EXACT} asks for a lossless one instead
   * @param improve resends unchanged tiles that the client has at a lower quality
   * @param budget bytes after which further lossless tiles wait for a later frame
   * @param last true if no better picture of this state will be drawn
   */
  record EncodeOptions(int quality, boolean improve, long budget, boolean last) {}

  private final TileFormat format;
  private final Observer observer;
  private @Nullable TileGrid grid;
  private @Nullable StreamFrame latest;
  private List<Warning> warnings = List.of();
  private long frames;

  FrameSender(TileFormat format, Observer observer) {
    this.format = format;
    this.observer = observer;
  }

  /**
   * Returns false if the budget has left some tiles for later.
   *
   * @param leaving hears of the frame's length just before it leaves
   */
  boolean send(
      StreamSink sink,
      long command,
      PlannedFrame frame,
      ByteBuffer picture,
      EncodeOptions encoding,
      LongConsumer leaving) {
    long start = System.nanoTime();
    View view = frame.plan().view();
    boolean lossy =
        format.isLossy()
            && view.channel() == Channel.COLOR
            && encoding.quality() < (format == TileFormat.WEBP ? 100 : TileGrid.EXACT);
    int quality = lossy ? encoding.quality() : TileGrid.EXACT;
    boolean fresh =
        grid == null
            || !grid.fits(view)
            || requireNonNull(latest).drawn().channel() != view.channel();
    TileGrid known = fresh ? new TileGrid(view.width(), view.height()) : requireNonNull(grid);
    grid = known;
    known.update(picture);
    List<Region> runs = known.runsBelow(encoding.improve() ? quality : 1);
    // A picture of a new size replaces the old one, so it cannot come in parts.
    long budget = lossy || fresh ? Long.MAX_VALUE : encoding.budget();
    List<Region> regions =
        lossy ? TileGrid.gather(runs) : budget == Long.MAX_VALUE ? TileGrid.stack(runs) : runs;
    try (var tiles = new EncodedTiles(picture, view.width())) {
      for (Region region : regions) {
        if (tiles.bytes() < budget) {
          tiles.add(region, lossy || !format.isLossy() ? format : TileFormat.DEFLATE, quality);
          known.sent(region, quality);
        }
      }
      var timings = new Timings();
      timings.takeFrom(frame.timings());
      timings.addSince(Stage.ENCODE, start);
      View wanted = frame.snapshot().view();
      boolean settled = encoding.last() && known.runsBelow(TileGrid.EXACT).isEmpty();
      leaving.accept(tiles.bytes());
      write(
          sink,
          new StreamFrame(
              frames,
              command,
              view,
              wanted.width(),
              wanted.height(),
              frame.plan().camera(),
              settled,
              tiles.tiles()),
          frame.warnings(),
          timings);
      return tiles.tiles().size() == regions.size();
    }
  }

  /**
   * Sends a frame with no tiles, which says that the last picture is true to a later command too.
   */
  void confirm(StreamSink sink, long command) {
    StreamFrame last = requireNonNull(latest);
    sink.frameStart(
        new StreamFrame(
            frames++,
            command,
            last.drawn(),
            last.viewWidth(),
            last.viewHeight(),
            last.camera(),
            last.settled(),
            List.of()));
    sink.frameEnd(0, warnings, new Timings());
  }

  private void write(StreamSink sink, StreamFrame frame, List<Warning> ofFrame, Timings timings) {
    long start = System.nanoTime();
    long size = 0;
    sink.frameStart(frame);
    for (StreamFrame.Tile tile : frame.tiles()) {
      size += tile.bytes().remaining();
      sink.data(tile.bytes());
    }
    timings.addSince(Stage.SEND, start);
    sink.frameEnd(size, ofFrame, timings);
    observer.frameSent(timings);
    latest = frame;
    warnings = ofFrame;
    frames++;
  }
}
