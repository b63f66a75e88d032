package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Channel;
import dev.framewire.server.codec.video.PacketEncoder;
import dev.framewire.server.codec.video.VideoEncoders;
import dev.framewire.server.codec.video.VideoSpec;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.stream.command.SendQueue;
import dev.framewire.server.scene.View;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an H.264 encoder that suits a stream's moving frames. A new size or bit rate takes a new
 * process, and frames go on through the old one until that has started. The thread that draws the
 * frames uses it.
 */
public final class LiveVideo implements AutoCloseable {
  /** How to make the next frame. With no encoder, it is sent as tiles. */
  record Choice(Pacer.Setting setting, @Nullable PacketEncoder encoder) {}

  private final @Nullable VideoEncoders encoders;
  private final Cancellation cancellation;
  private final SendQueue sendQueue;
  private final double fps;
  private final BitRate bitRate;
  private VideoEncoders.@Nullable Permit permit;
  private @Nullable PacketEncoder current;
  private @Nullable PacketEncoder next;
  private Pacer.Setting setting = Pacer.Setting.SHARPEST;

  /** {@code encoders} is null for a stream that has not asked for video. */
  public LiveVideo(
      @Nullable VideoEncoders encoders,
      Cancellation cancellation,
      SendQueue sendQueue,
      double fps) {
    this.encoders = encoders;
    this.cancellation = cancellation;
    this.sendQueue = sendQueue;
    this.fps = fps;
    bitRate = new BitRate(fps);
  }

  BitRate bitRate() {
    return bitRate;
  }

  boolean isRunning() {
    return permit != null;
  }

  /** Gives the pacer's setting, or the last one while an encoder for the new one is starting. */
  Choice choose(FrameRequest request, Pacer.Setting wanted) {
    if (encoders == null || request.view().channel() != Channel.COLOR) {
      close();
      return new Choice(wanted, null);
    }
    if (permit == null) {
      permit = encoders.tryAcquireForLive(cancellation);
    }
    if (permit == null) {
      return new Choice(wanted, null);
    }
    var spec = new PacketEncoder.Spec(video(request, wanted), bitRate.frameBytes());
    if (next != null && !next.spec().equals(spec)) {
      next.close();
      next = null;
    }
    if (current == null || !current.spec().equals(spec)) {
      if (next == null) {
        next = permit.openLive(spec);
      }
      if (current != null
          && current.spec().video().equals(video(request, setting))
          && !next.isStarted()) {
        return new Choice(setting, current);
      }
      afterSending(current, PacketEncoder::close);
      current = next;
      next = null;
    }
    setting = wanted;
    return new Choice(wanted, current);
  }

  /** Stops the encoders once their frames are sent. A later {@link #choose} starts another. */
  @Override
  public void close() {
    afterSending(next, PacketEncoder::close);
    afterSending(current, PacketEncoder::close);
    afterSending(permit, VideoEncoders.Permit::close);
    next = null;
    current = null;
    permit = null;
  }

  private VideoSpec video(FrameRequest request, Pacer.Setting with) {
    View drawn = with.apply(request.view());
    return new VideoSpec(drawn.width(), drawn.height(), fps, request.formatQuality());
  }

  private <T> void afterSending(@Nullable T owned, Consumer<T> close) {
    if (owned != null) {
      sendQueue.post(sink -> {}).whenComplete((sent, thrown) -> close.accept(owned));
    }
  }
}
