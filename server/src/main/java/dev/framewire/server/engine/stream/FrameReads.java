package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.frame.Readback;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.CommandReplies;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.command.StreamSink;
import dev.framewire.server.engine.stream.resource.LayoutWriter;
import dev.framewire.server.engine.stream.resource.Transfers;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.Snapshot;
import dev.framewire.server.engine.stream.state.SnapshotPlanner;
import dev.framewire.server.engine.stream.state.StreamResource;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Bounds;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Draws a stream's view for a read or a pick, whatever its delivery. The call's thread uses it. */
final class FrameReads {
  private final StreamGlQueue glQueue;
  private final SceneState state;
  private final SnapshotPlanner planner;
  private final Transfers transfers;
  private final CommandReplies replies;

  FrameReads(
      StreamGlQueue glQueue,
      SceneState state,
      SnapshotPlanner planner,
      Transfers transfers,
      CommandReplies replies) {
    this.glQueue = glQueue;
    this.state = state;
    this.planner = planner;
    this.transfers = transfers;
    this.replies = replies;
  }

  /** Returns the timings of a read to the client, which are complete when its bytes have left. */
  @Nullable Timings read(long number, Command.ReadFrame read) {
    Snapshot snapshot = state.snapshot();
    View view =
        snapshot
            .view()
            .withChannel(Objects.requireNonNullElse(read.channel(), snapshot.view().channel()));
    Region region =
        Objects.requireNonNullElse(read.region(), Region.of(view.width(), view.height()));
    checkWithin("region", region, view);
    Footprint pixels = read.layout().place(TextureFormat.RGBA8, Box.of(region));
    Command.BufferOffset destination = read.destination();
    if (destination != null) {
      // A depth or an id is one four-byte datum.
      boolean words = view.channel() == Channel.DEPTH || view.channel().isIndex();
      Footprint data = words ? read.layout().place(TextureFormat.R32F, pixels.box()) : pixels;
      toBuffer(
          snapshot,
          view,
          pixels,
          transfers.pixels("destination", destination, data),
          destination.offset());
      return null;
    }
    try (PreparedFrame frame = planner.prepare(snapshot, view)) {
      replies.startRead(number, pixels.extent());
      var writer = new LayoutWriter(pixels);
      for (TileRow tileRow : frame.tileRows(region)) {
        toClient(frame, tileRow, writer);
      }
      return frame.timings();
    }
  }

  CompletableFuture<StreamSink.Outcome> pick(Command.Pick pick) {
    Snapshot snapshot = state.snapshot();
    var pixel = new Region(pick.x(), pick.y(), 1, 1);
    checkWithin("pick", pixel, snapshot.view());
    View view = snapshot.view().withQuality(View.Quality.STANDARD);
    try (PreparedFrame ids = planner.prepare(snapshot, view.withChannel(Channel.ID));
        PreparedFrame depths = planner.prepare(snapshot, view.withChannel(Channel.DEPTH))) {
      RenderScene scene = snapshot.scene();
      return word(ids, pixel)
          .thenCombine(
              word(depths, pixel),
              (id, bits) -> {
                Point point =
                    depths
                        .plan()
                        .unproject(pick.x() + 0.5, pick.y() + 0.5, Float.intBitsToFloat(bits));
                var hit =
                    id == 0
                        ? null
                        : id > scene.nodeCount()
                            ? new StreamSink.Hit(-1, -1, point)
                            : new StreamSink.Hit(scene.objectOf(id - 1), id - 1, point);
                return new StreamSink.Outcome(null, hit, null);
              });
    }
  }

  private CompletableFuture<Integer> word(PreparedFrame frame, Region pixel) {
    return frame
        .read(TileRow.single(pixel))
        .awaitIssued(glQueue.cancellation())
        .thenApply(
            lease -> {
              try (lease) {
                return lease.bytes().getInt(0);
              }
            });
  }

  private void toClient(PreparedFrame frame, TileRow tileRow, LayoutWriter writer) {
    replies.makeRoom(tileRow.bytes());
    Readback readback = frame.read(tileRow);
    try {
      replies.sendAll(
          readback.bands(),
          tileRow.bytes(),
          index -> (sink, bytes) -> writer.send(sink, Box.of(tileRow.bands().get(index)), bytes));
    } finally {
      glQueue.cancellation().await(glQueue.orEnd(readback.issued()));
    }
  }

  private void toBuffer(
      Snapshot snapshot,
      View view,
      Footprint pixels,
      StreamResource.OwnedBuffer target,
      long offset) {
    Region region = pixels.box().region();
    try (PreparedFrame frame = planner.prepare(snapshot, view)) {
      state.beforeWriting(target);
      for (TileRow tileRow : frame.tileRows(region)) {
        for (Region tile : tileRow.tiles()) {
          BiConsumer<Gl, Drawing.Picture> read =
              (gl, picture) -> {
                var from = new Region(picture.x(), picture.y(), tile.width(), tile.height());
                pixels.forEachImage(
                    Box.of(tile),
                    target.buffer(),
                    offset,
                    (z, same, rows) ->
                        glQueue.reader(gl).read(picture.texture(), 0, 0, from, rows));
              };
          glQueue.cancellation().await(glQueue.orEnd(frame.draw(tile, read)));
        }
      }
    }
    transfers.written(target);
  }

  private static void checkWithin(String field, Region region, View view) {
    Bounds.checkBox(
        field, Box.of(region), Box.of(Region.of(view.width(), view.height())), TextureFormat.RGBA8);
  }
}
