package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.frame.TileRowReadback;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.pass.Drawing;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Bounds;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Draws a stream's view for a read or a pick, whatever its delivery. The call's thread uses it. */
final class FrameReads {
  private final StreamGlQueue glQueue;
  private final SceneState state;
  private final Planner planner;
  private final Transfers transfers;
  private final CommandReplies replies;

  FrameReads(
      StreamGlQueue glQueue,
      SceneState state,
      Planner planner,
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
      boolean words = view.channel() == Channel.DEPTH || view.channel() == Channel.ID;
      Footprint data = words ? read.layout().place(TextureFormat.R32F, pixels.box()) : pixels;
      toBuffer(
          snapshot,
          view,
          pixels,
          transfers.pixels("destination", destination, data),
          destination.offset());
      return null;
    }
    try (PlannedFrame frame = planner.prepare(snapshot, view)) {
      replies.startRead(number, pixels.extent());
      var writer = new LayoutWriter(pixels);
      for (TileRow tileRow : tileRows(region)) {
        toClient(frame, tileRow, region, writer);
      }
      return frame.timings();
    }
  }

  CompletableFuture<StreamSink.Outcome> pick(Command.Pick pick) {
    Snapshot snapshot = state.snapshot();
    var pixel = new Region(pick.x(), pick.y(), 1, 1);
    checkWithin("pick", pixel, snapshot.view());
    View view = snapshot.view().withQuality(View.Quality.STANDARD);
    try (PlannedFrame ids = planner.prepare(snapshot, view.withChannel(Channel.ID));
        PlannedFrame depths = planner.prepare(snapshot, view.withChannel(Channel.DEPTH))) {
      int nodes = planner.model().scene().nodes().size();
      return word(ids, pixel)
          .thenCombine(
              word(depths, pixel),
              (id, bits) -> {
                Point point =
                    depths
                        .plan()
                        .unproject(pick.x() + 0.5, pick.y() + 0.5, Float.intBitsToFloat(bits));
                var hit = id == 0 ? null : new StreamSink.Hit(id <= nodes ? id - 1 : -1, point);
                return new StreamSink.Outcome(null, hit, null);
              });
    }
  }

  private CompletableFuture<Integer> word(PlannedFrame frame, Region pixel) {
    return frame
        .draw(pixel)
        .thenApply(
            lease -> {
              try (lease) {
                return lease.bytes().getInt(0);
              }
            });
  }

  private void toClient(PlannedFrame frame, TileRow tileRow, Region region, LayoutWriter writer) {
    replies.makeRoom(tileRow.bytes());
    var readback = new TileRowReadback(glQueue.worker(), tileRow, frame.timings());
    CompletableFuture<?> issued =
        readback.drawAfter(
            CompletableFuture.completedFuture(true),
            tile -> frame.drawRequest(within(region, tile), glQueue.cancellation()));
    try {
      replies.sendAll(
          readback.bands(),
          tileRow.bytes(),
          index ->
              (sink, bytes) ->
                  writer.send(sink, Box.of(within(region, tileRow.bands().get(index))), bytes));
    } finally {
      frame.await(glQueue.orEnd(issued));
    }
  }

  private void toBuffer(
      Snapshot snapshot,
      View view,
      Footprint pixels,
      StreamResource.OwnedBuffer target,
      long offset) {
    Region region = pixels.box().region();
    try (PlannedFrame frame = planner.prepare(snapshot, view)) {
      state.beforeWriting(target);
      for (TileRow tileRow : tileRows(region)) {
        for (Region part : tileRow.tiles()) {
          Region tile = within(region, part);
          BiFunction<Gl, Drawing.Picture, Boolean> read =
              (gl, picture) -> {
                var from = new Region(picture.x(), picture.y(), tile.width(), tile.height());
                pixels.forEachImage(
                    Box.of(tile),
                    target.buffer(),
                    offset,
                    (z, same, rows) ->
                        glQueue.reader(gl).read(picture.texture(), 0, 0, from, rows));
                return true;
              };
          frame.await(
              glQueue.orEnd(
                  glQueue.worker().draw(frame.drawRequest(tile, glQueue.cancellation()), read)));
        }
      }
    }
    transfers.written(target);
  }

  private List<TileRow> tileRows(Region region) {
    return Box.of(region).isEmpty()
        ? List.of()
        : TileRow.cut(region.width(), region.height(), glQueue.features().maxTargetSize());
  }

  /** From a region's own coordinates to the frame's. */
  private static Region within(Region region, Region part) {
    return new Region(region.x() + part.x(), region.y() + part.y(), part.width(), part.height());
  }

  private static void checkWithin(String field, Region region, View view) {
    Bounds.checkBox(
        field, Box.of(region), Box.of(Region.of(view.width(), view.height())), TextureFormat.RGBA8);
  }
}
