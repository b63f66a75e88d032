package dev.framewire.client;

import dev.framewire.v1.BufferOffset;
import dev.framewire.v1.Command;
import dev.framewire.v1.ReadFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a stream's picture, and its layout in memory: at first all of it, tightly packed. A
 * read draws the view at its own size and quality. Pixels have four bytes, and the top row is
 * first.
 */
public final class FramePixels extends PixelSource {
  private final ReadFrame proto;

  FramePixels(CommandLog log, ReadFrame proto) {
    super(log, List.of());
    this.proto = proto;
  }

  /** Takes a rectangle of the picture. */
  public FramePixels withRegion(Region region) {
    return new FramePixels(log(), proto.toBuilder().setRegion(region.toProto()).build());
  }

  /** Takes another channel than the view's. */
  public FramePixels withChannel(Channel channel) {
    return new FramePixels(
        log(),
        proto.toBuilder()
            .setChannel(dev.framewire.v1.Channel.valueOf("CHANNEL_" + channel))
            .build());
  }

  /** Sets where the pixels go in memory, or in a buffer. */
  public FramePixels withLayout(PixelLayout layout) {
    return new FramePixels(log(), proto.toBuilder().setLayout(layout.toProto()).build());
  }

  @Override
  Command.Builder command(@Nullable BufferOffset destination) {
    return Command.newBuilder()
        .setReadFrame(
            destination == null ? proto : proto.toBuilder().setDestination(destination).build());
  }
}
