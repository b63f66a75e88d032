package dev.framewire.client;

import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.StreamFrameStart;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One whole picture of a {@link RenderStream}. It is immutable and thread-safe, and may be kept.
 */
public final class StreamFrame {
  private final long index;
  private final long command;
  private final StreamFrameStart start;
  private final FrameEnd end;
  private final List<Warning> warnings;
  private final PooledBytes pixels;
  private final @Nullable VideoPacket packet;

  StreamFrame(
      long index,
      long command,
      StreamFrameStart start,
      FrameEnd end,
      List<Warning> warnings,
      PooledBytes pixels,
      @Nullable VideoPacket packet) {
    this.packet = packet;
    this.index = index;
    this.command = command;
    this.start = start;
    this.end = end;
    this.warnings = warnings;
    this.pixels = pixels;
  }

  /** Counts the stream's frames, from 0. */
  public long index() {
    return index;
  }

  /**
   * The frame shows the command with this {@link Receipt#number} and all before it, and no other.
   */
  public long command() {
    return command;
  }

  /** In pixels. In motion it may be less than {@link #viewWidth}: stretch the picture to that. */
  public int width() {
    return start.getWidth();
  }

  /** In pixels, as {@link #width}. */
  public int height() {
    return start.getHeight();
  }

  /** The width of the view that the frame shows. */
  public int viewWidth() {
    return start.getViewWidth();
  }

  /** The height of the view that the frame shows. */
  public int viewHeight() {
    return start.getViewHeight();
  }

  /** What a pixel holds. */
  public Channel channel() {
    return Channel.of(start.getChannel());
  }

  /** The camera with its fit filled in, from which to orbit, pan or zoom. */
  public Camera camera() {
    return new Camera(start.getCamera());
  }

  /**
   * The matrix from the camera to the world that the picture was taken with, as {@link
   * Camera#ofPose} takes it.
   */
  public double[] pose() {
    return Numbers.array(start.getPoseList());
  }

  /**
   * The intrinsics that the picture was taken with, for the view's size. Empty for an orthographic
   * one.
   */
  public Optional<Intrinsics> intrinsics() {
    return Intrinsics.of(start.getIntrinsicsList());
  }

  /** The encoded picture, if the frame came as H.264. Such a frame has no pixels. */
  public Optional<VideoPacket> packet() {
    return Optional.ofNullable(packet);
  }

  /** The animation's time in seconds. Empty for the rest pose. */
  public OptionalDouble time() {
    return start.hasTime() ? OptionalDouble.of(start.getTime()) : OptionalDouble.empty();
  }

  /** The quality at which it was drawn. */
  public Quality quality() {
    return switch (start.getQuality()) {
      case QUALITY_DRAFT -> Quality.DRAFT;
      case QUALITY_BEST -> Quality.BEST;
      default -> Quality.STANDARD;
    };
  }

  /**
   * True if the picture is final: byte for byte what {@link Scene#render} gives at this quality.
   */
  public boolean settled() {
    return start.getSettled();
  }

  /** The bytes of the tiles that brought this frame's changes. */
  public long transferredBytes() {
    return end.getSize();
  }

  /** This frame's warnings. The scene's are in {@link RenderStream#info}. */
  public List<Warning> warnings() {
    return warnings;
  }

  /** Where the server's time went. */
  public Timings timings() {
    return new Timings(end.getTimings());
  }

  /**
   * The pixels, four bytes each and top row first, as a read-only, little-endian buffer.
   *
   * @throws IllegalStateException after {@link #release}, or if the frame is a {@link #packet}
   */
  public ByteBuffer bytes() {
    if (packet != null) {
      throw new IllegalStateException(
          "the frame is an H.264 packet, which the SDK does not decode; use packet()");
    }
    return pixels.view();
  }

  /**
   * A copy of the picture.
   *
   * @throws IllegalStateException for depth or ids, which are not colours
   */
  public BufferedImage toImage() {
    if (channel() != Channel.COLOR && channel() != Channel.NORMAL) {
      throw new IllegalStateException(
          "a frame of " + channel() + " is not an image; read its bytes");
    }
    return FrameImages.fromRgba(bytes(), width(), height());
  }

  /** Gives the memory back for later frames, as {@link Frame#release} does. It is optional. */
  public void release() {
    pixels.release();
  }

  boolean isReleased() {
    return pixels.isReleased();
  }

  @Override
  public String toString() {
    return "StreamFrame "
        + index
        + ": "
        + width()
        + "x"
        + height()
        + " "
        + quality()
        + " after command "
        + command;
  }
}
