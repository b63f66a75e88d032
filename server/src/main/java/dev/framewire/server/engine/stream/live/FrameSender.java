package dev.framewire.server.engine.stream.live;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.frame.EncodeQueue;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.engine.stream.command.SendQueue;
import dev.framewire.server.engine.stream.command.StreamFrame;
import dev.framewire.server.engine.stream.command.StreamSink;
import dev.framewire.server.engine.stream.command.TileFormat;
import dev.framewire.server.engine.stream.state.Snapshot;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Lease;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a stream's pictures on the shared pool, and sends them in order on the send queue. The
 * thread that draws the frames calls it.
 */
public final class FrameSender {
  /** A drawn picture, and the state that it shows. The pixels stay their owner's. */
  public record Picture(Snapshot snapshot, PreparedFrame frame, CompletableFuture<Lease> pixels) {}

  private final Call call;
  private final SendQueue sendQueue;
  private final EncodeQueue encodeQueue;
  private final TileEncoder encoder;

  // Only the send queue's thread uses these.
  private @Nullable StreamFrame latest;
  private List<Warning> warnings = List.of();
  private long frames;

  public FrameSender(Call call, CpuPool encoders, SendQueue sendQueue, TileFormat format) {
    this.call = call;
    this.sendQueue = sendQueue;
    encodeQueue = new EncodeQueue(call, encoders);
    encoder = new TileEncoder(format);
  }

  /** Sends all of a picture at the view's own quality, and then closes its pixels. */
  public CompletableFuture<?> sendWhole(long command, Picture picture) {
    int quality = picture.snapshot().request().formatQuality();
    return send(
            command, picture, new EncodeOptions(quality, true, Long.MAX_VALUE, true), size -> {})
        .whenComplete((whole, thrown) -> picture.pixels().thenAccept(Lease::close));
  }

  /**
   * The result completes, well or not, when nothing reads the pixels any more. It is false if the
   * budget has left some tiles for later.
   *
   * @param onSend gets the frame's length just before it is sent
   */
  CompletableFuture<Boolean> send(
      long command, Picture picture, EncodeOptions options, LongConsumer onSend) {
    PreparedFrame frame = picture.frame();
    View drawn = frame.plan().view();
    var timings = new Timings();
    CompletableFuture<EncodedTiles> encoded =
        encodeQueue.submit(
            picture.pixels(), timings, pixels -> encoder.encode(drawn, pixels, options));
    CompletableFuture<?> sent =
        sendQueue.post(
            sink -> {
              EncodedTiles tiles = call.cancellation().await(encoded);
              timings.takeFrom(frame.timings());
              View wanted = picture.snapshot().view();
              onSend.accept(tiles.bytes());
              write(
                  sink,
                  new StreamFrame(
                      frames,
                      command,
                      drawn,
                      wanted.width(),
                      wanted.height(),
                      frame.plan().resolvedCamera(),
                      tiles.isSettled(),
                      tiles.tiles()),
                  frame.warnings(),
                  timings);
            });
    return encoded
        .thenCombine(sent, (tiles, done) -> tiles.isComplete())
        .whenComplete((complete, thrown) -> encoded.thenAccept(EncodedTiles::close));
  }

  /** Sends a frame with no tiles, which says that the last picture also shows a later command. */
  CompletableFuture<?> confirm(long command, LongConsumer onSend) {
    return sendQueue.post(
        sink -> {
          StreamFrame last = requireNonNull(latest);
          onSend.accept(0);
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
        });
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
    call.observer().frameSent(timings);
    latest = frame;
    warnings = ofFrame;
    frames++;
  }
}
