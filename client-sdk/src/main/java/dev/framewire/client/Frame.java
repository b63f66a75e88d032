package dev.framewire.client;

import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.FrameStart;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One rendered picture, or one clip. It is immutable and thread-safe, and may be kept for as long
 * as you like. Calling {@link #release} is optional: it saves an allocation for each raw frame.
 */
public final class Frame {
  private final int index;
  private final int count;
  private final FrameStart start;
  private final long size;
  private final List<Warning> warnings;
  private final Timings timings;
  private final AtomicReference<@Nullable FrameBytes> content;

  Frame(
      int index,
      int count,
      FrameStart start,
      FrameEnd end,
      List<Warning> warnings,
      FrameBytes content) {
    this.index = index;
    this.count = count;
    this.start = start;
    this.warnings = warnings;
    this.content = new AtomicReference<>(content);
    size = end.getSize();
    timings = new Timings(end.getTimings());
  }

  /**
   * Which of the call's frames this is, from 0. Unless a lone view plays, that is the view's index.
   */
  public int index() {
    return index;
  }

  /** The number of pictures that the call draws: its stills, or those in this clip. */
  public int count() {
    return count;
  }

  /** The animation's time in seconds. Empty for the rest pose. */
  public OptionalDouble time() {
    return start.hasTime() ? OptionalDouble.of(start.getTime()) : OptionalDouble.empty();
  }

  /** The width in pixels. */
  public int width() {
    return start.getWidth();
  }

  /** The height in pixels. */
  public int height() {
    return start.getHeight();
  }

  /** How the bytes are encoded. */
  public Format format() {
    return Format.of(start.getFormat());
  }

  /** What a pixel holds. */
  public Channel channel() {
    return Channel.of(start.getChannel());
  }

  /** The camera with its fit filled in. In another view, it gives the same framing. */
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
   * The intrinsics that the picture was taken with; for a clip, its first. Empty for an
   * orthographic one.
   */
  public Optional<Intrinsics> intrinsics() {
    return Intrinsics.of(start.getIntrinsicsList());
  }

  /** The scene's warnings and this frame's. */
  public List<Warning> warnings() {
    return warnings;
  }

  /** Where the server's time went. */
  public Timings timings() {
    return timings;
  }

  /** The length of {@link #bytes}. */
  public long size() {
    return size;
  }

  /**
   * The encoded file, or the raw pixels, as a read-only, little-endian buffer with no copy. A frame
   * from {@link Scene#renderTo} maps its file.
   *
   * @throws IllegalStateException after {@link #release}
   */
  public ByteBuffer bytes() {
    FrameBytes bytes = content.get();
    if (bytes == null) {
      throw new IllegalStateException("the frame has been released");
    }
    return bytes.read().order(ByteOrder.LITTLE_ENDIAN);
  }

  /** A copy of {@link #bytes}. */
  public byte[] toByteArray() {
    ByteBuffer bytes = bytes();
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(copy);
    return copy;
  }

  /**
   * Decodes the picture.
   *
   * @throws IllegalStateException for EXR and clips, and for raw depth or ids, which are not
   *     colours
   */
  public BufferedImage toImage() {
    return FrameImages.decode(this);
  }

  /**
   * Writes the bytes, in the frame's own format whatever the name. The file appears whole or not at
   * all, and missing folders are created.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public void writeTo(Path file) {
    try (var out = new AtomicFile(file)) {
      out.write(bytes());
      out.commit();
    }
  }

  /**
   * Gives the frame's memory back for later frames of the same client. A buffer that {@link #bytes}
   * returned earlier may then show one of those. Releasing twice does nothing.
   */
  public void release() {
    FrameBytes bytes = content.getAndSet(null);
    if (bytes != null) {
      bytes.release();
    }
  }

  @Override
  public String toString() {
    return "Frame " + index + ": " + width() + "x" + height() + " " + format() + ", " + size
        + " bytes";
  }
}
