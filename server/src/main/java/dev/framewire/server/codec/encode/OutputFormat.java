package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Failure;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The formats that a frame can be encoded in. The protocol's {@code Format} describes each. */
public enum OutputFormat {
  PNG("image/png", Integer.MAX_VALUE, List.of(Channel.values())),
  JPEG("image/jpeg", 65500, List.of(Channel.COLOR, Channel.NORMAL)),
  WEBP("image/webp", 16383, List.of(Channel.COLOR, Channel.NORMAL)),
  RAW("application/octet-stream", Integer.MAX_VALUE, List.of(Channel.values())),
  EXR("image/x-exr", Integer.MAX_VALUE, List.of(Channel.COLOR, Channel.DEPTH)),
  // The rest are clips.
  MP4("video/mp4", 8192, List.of(Channel.COLOR, Channel.NORMAL)),
  WEBM("video/webm", 8192, List.of(Channel.COLOR, Channel.NORMAL)),
  GIF("image/gif", 8192, List.of(Channel.COLOR, Channel.NORMAL)),
  ANIMATED_WEBP("image/webp", 8192, List.of(Channel.COLOR, Channel.NORMAL));

  private final String mediaType;
  private final int maxSide;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Channel> channels;

  OutputFormat(String mediaType, int maxSide, List<Channel> channels) {
    this.mediaType = mediaType;
    this.maxSide = maxSide;
    this.channels = channels;
  }

  public String mediaType() {
    return mediaType;
  }

  /** As the options spell it, such as {@code animated-webp}. */
  public String label() {
    return lower(this);
  }

  /** True if all of a job's views make one file. */
  public boolean isClip() {
    return compareTo(MP4) >= 0;
  }

  /** True if it has no alpha, or in GIF's case too little for a soft edge. */
  public boolean isOpaque() {
    return this == JPEG || this == MP4 || this == GIF;
  }

  /** Refuses a frame that this format cannot hold, with {@link Reason#INVALID_ARGUMENT}. */
  public void check(Channel channel, int width, int height) {
    if (!channels.contains(channel)) {
      String others =
          Arrays.stream(values())
              .filter(format -> format.channels.contains(channel))
              .map(OutputFormat::lower)
              .collect(Collectors.joining(", "));
      throw Failure.invalid(
          "format", lower(this), "one of " + others + " for the " + lower(channel) + " channel");
    }
    checkSide("width", width);
    checkSide("height", height);
  }

  private void checkSide(String name, int length) {
    if (length < 1 || length > maxSide) {
      throw Failure.invalid(name, length, "1 to " + maxSide + " for " + lower(this));
    }
  }

  private static String lower(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
