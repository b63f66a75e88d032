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
  EXR("image/x-exr", Integer.MAX_VALUE, List.of(Channel.DEPTH));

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
    return value.name().toLowerCase(Locale.ROOT);
  }
}
