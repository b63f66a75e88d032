package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.v1.StreamStart;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a {@link RenderStream} starts, and how it delivers frames. Immutable. */
public final class StreamOptions {
  private final View view;
  private final StreamStart proto;

  private StreamOptions(View view, StreamStart proto) {
    this.view = view;
    this.proto = proto;
  }

  /**
   * The newest frames of this view. Its format is not used; its format quality is the maximum for
   * lossy tiles.
   */
  public static StreamOptions of(View view) {
    return new StreamOptions(requireNonNull(view), StreamStart.getDefaultInstance());
  }

  /** Chooses between the newest frames, which is the default, and every frame. */
  public StreamOptions withDelivery(Delivery delivery) {
    return with(
        proto.toBuilder().setDelivery(dev.framewire.v1.Delivery.valueOf("DELIVERY_" + delivery)));
  }

  /** The default is JPEG for the newest frames, and DEFLATE for every frame. */
  public StreamOptions withTileFormat(TileFormat format) {
    return with(
        proto.toBuilder()
            .setTileFormat(dev.framewire.v1.TileFormat.valueOf("TILE_FORMAT_" + format)));
  }

  /**
   * Sets the frames a second that the stream adapts to reach, 1 to 240. With every frame, it sets
   * how far a playing animation moves at each draw. The default is 30.
   */
  public StreamOptions withFrameRate(double framesPerSecond) {
    return with(proto.toBuilder().setFrameRate(framesPerSecond));
  }

  /**
   * Sets the minimum fraction of the view's size that a moving picture has, 0.1 to 1. The default
   * is 0.25.
   */
  public StreamOptions withMinScale(double fraction) {
    return with(proto.toBuilder().setMinScale(fraction));
  }

  /** Sets what a picture at rest is refined to. The default is {@link Quality#BEST}. */
  public StreamOptions withRestQuality(Quality quality) {
    return with(
        proto.toBuilder().setRestQuality(dev.framewire.v1.Quality.valueOf("QUALITY_" + quality)));
  }

  View view() {
    return view;
  }

  boolean isEveryFrame() {
    return proto.getDelivery() == dev.framewire.v1.Delivery.DELIVERY_EVERY_FRAME;
  }

  /** True if no frame may be skipped: a video decoder needs them all. */
  boolean needsEveryFrame() {
    return isEveryFrame() || proto.getTileFormat() == dev.framewire.v1.TileFormat.TILE_FORMAT_H264;
  }

  double frameRate() {
    return proto.hasFrameRate() ? proto.getFrameRate() : 30;
  }

  /** Without the scene and the view. */
  StreamStart toProto() {
    return proto;
  }

  private StreamOptions with(StreamStart.Builder changed) {
    return new StreamOptions(view, changed.build());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StreamOptions that
        && view.equals(that.view)
        && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return Objects.hash(view, proto);
  }
}
