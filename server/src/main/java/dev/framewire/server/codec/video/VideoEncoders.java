package dev.framewire.server.codec.video;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.encode.OutputFormat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens the encoders of clips and of live streams, and limits their number. Thread-safe. */
public final class VideoEncoders {
  private final Ffmpeg ffmpeg;
  private final Limits limits;
  private final Deque<CompletableFuture<Boolean>> waiting = new ArrayDeque<>();
  private int inUse;
  private int live;

  /** The right to run one encoder. Its owner closes it once. */
  public final class Permit implements AutoCloseable {
    private final boolean forLive;
    private final Cancellation cancellation;

    private Permit(boolean forLive, Cancellation cancellation) {
      this.forLive = forLive;
      this.cancellation = cancellation;
    }

    public ClipEncoder openClip(
        OutputFormat format, VideoSpec spec, boolean alpha, ClipFolder folder) throws IOException {
      return format == OutputFormat.ANIMATED_WEBP
          ? new AnimatedWebpEncoder(spec, alpha, folder)
          : new FfmpegClipEncoder(ffmpeg, format, spec, alpha, folder, cancellation);
    }

    /** A stream may start one while the one that it replaces still runs. */
    public PacketEncoder openLive(PacketEncoder.Spec spec) {
      return new PacketEncoder(ffmpeg, ffmpeg.h264For(spec.video()), spec, cancellation);
    }

    @Override
    public void close() {
      release(forLive);
    }
  }

  public VideoEncoders(Ffmpeg ffmpeg, Limits limits) {
    this.ffmpeg = ffmpeg;
    this.limits = limits;
  }

  /** Blocks for trial encodes, the first time. */
  public VideoSupport support() {
    return ffmpeg.support();
  }

  /** Refuses a clip format that this machine cannot encode, and says what to install. */
  public void checkClip(OutputFormat format) {
    ffmpeg.require(format, format.label());
  }

  /** As {@link #checkClip}, for live video. */
  public void checkLive() {
    ffmpeg.require(OutputFormat.MP4, "H.264");
  }

  /** The permits that are out. */
  public synchronized int inUse() {
    return inUse;
  }

  /** Waits in line for a clip's permit, and runs {@code beforeWaiting} if there is a line. */
  public Permit acquireForClip(Cancellation cancellation, Runnable beforeWaiting) {
    var granted = new CompletableFuture<Boolean>();
    synchronized (this) {
      if (inUse < limits.get(Limit.ENCODERS)) {
        inUse++;
        return new Permit(false, cancellation);
      }
      waiting.add(granted);
    }
    try {
      beforeWaiting.run();
      granted.completeOnTimeout(false, limits.get(Limit.QUEUE_SECONDS), TimeUnit.SECONDS);
      if (!cancellation.await(granted)) {
        throw new Failure(
            Reason.OVERLOADED,
            "the server is busy: all of --" + Limit.ENCODERS.flag() + " are in use");
      }
      return new Permit(false, cancellation);
    } catch (Failure e) {
      withdraw(granted);
      throw e;
    }
  }

  /** Null if none is free. Streams may never end, so they leave one of several for clips. */
  public synchronized @Nullable Permit tryAcquireForLive(Cancellation cancellation) {
    long max = limits.get(Limit.ENCODERS);
    if (inUse >= max || live >= Math.max(1, max - 1)) {
      return null;
    }
    inUse++;
    live++;
    return new Permit(true, cancellation);
  }

  private synchronized void withdraw(CompletableFuture<Boolean> granted) {
    granted.complete(false);
    waiting.removeIf(CompletableFuture::isDone);
    if (granted.join()) {
      release(false);
    }
  }

  private synchronized void release(boolean forLive) {
    live -= forLive ? 1 : 0;
    while (!waiting.isEmpty()) {
      if (waiting.remove().complete(true)) {
        return;
      }
    }
    inUse--;
  }
}
