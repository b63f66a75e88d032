package dev.framewire.server.engine.stream.live;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Warning;
import dev.framewire.server.codec.video.PacketEncoder;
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
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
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

  private boolean afterVideo;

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

    var timings = new Timings();
    boolean reset = afterVideo;
    afterVideo = false;
    CompletableFuture<EncodedTiles> encoded =
        encodeQueue.submit(
            picture.pixels(),
            timings,
            pixels -> {
              if (reset) {
                encoder.reset();
              }
              return encoder.encode(picture.frame().plan().view(), pixels, options);
            });
    CompletableFuture<?> sent =
        sendQueue.post(
            sink -> {
              EncodedTiles tiles = call.cancellation().await(encoded);
              onSend.accept(tiles.bytes());
              write(
                  sink,
                  describe(command, picture, tiles.isSettled(), tiles.tiles()),
                  picture.frame(),
                  timings);
            });
    return encoded
        .thenCombine(sent, (tiles, done) -> tiles.isComplete())
        .whenComplete((complete, thrown) -> encoded.thenAccept(EncodedTiles::close));
  }

  /** True if the last picture was sent as video, so that tiles cannot build on it. */
  boolean isAfterVideo() {
    return afterVideo;
  }

  /**
   * As {@link #send}, as one video packet. The send queue's thread waits for the encoder's process,
   * which a thread of the shared pool must never do.
   */
  CompletableFuture<?> sendVideo(
      long command, Picture picture, PacketEncoder video, LongConsumer onSend) {
    afterVideo = true;
    return sendQueue.post(
        sink -> {
          ByteBuffer pixels = call.cancellation().await(picture.pixels()).bytes();
          var timings = new Timings();
          long start = System.nanoTime();
          PacketEncoder.Packet packet = video.encode(pixels);
          timings.addSince(Stage.ENCODE, start);
          var tile =
              new StreamFrame.Tile(
                  picture.frame().bounds(), TileFormat.H264, packet.bytes(), packet.codec());
          onSend.accept(packet.bytes().remaining());
          write(sink, describe(command, picture, false, List.of(tile)), picture.frame(), timings);
        });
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

  private StreamFrame describe(
      long command, Picture picture, boolean settled, List<StreamFrame.Tile> tiles) {
    FramePlan plan = picture.frame().plan();
    View wanted = picture.snapshot().view();
    return new StreamFrame(
        frames,
        command,
        plan.view(),
        wanted.width(),
        wanted.height(),
        plan.resolvedCamera(),
        settled,
        tiles);
  }

  private void write(StreamSink sink, StreamFrame frame, PreparedFrame drawn, Timings timings) {
    timings.takeFrom(drawn.timings());
    warnings = drawn.warnings();
    long start = System.nanoTime();
    long size = 0;
    sink.frameStart(frame);
    for (StreamFrame.Tile tile : frame.tiles()) {
      size += tile.bytes().remaining();
      sink.data(tile.bytes());
    }
    timings.addSince(Stage.SEND, start);
    sink.frameEnd(size, warnings, timings);
    call.observer().frameSent(timings);
    latest = frame;

    frames++;
  }
}
