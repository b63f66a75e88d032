package dev.framewire.server.codec.video;

import dev.framewire.server.codec.encode.OutputFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The video that this machine can encode.
 *
 * @param version FFmpeg's, or empty if it is not installed
 * @param h264Encoder FFmpeg's name for the one that is used, or empty. Hardware has passed a trial
 *     encode.
 */
public record VideoSupport(String version, String h264Encoder, List<OutputFormat> clipFormats) {
  /** The encoder for each clip format that works, and for {@code h264}, which is live video. */
  public Map<String, String> encoders() {
    Map<String, String> encoders = new LinkedHashMap<>();
    for (OutputFormat format : clipFormats) {
      encoders.put(
          format.label(),
          switch (format) {
            case MP4 -> h264Encoder;
            case WEBM -> "libvpx-vp9";
            case GIF -> "gif";
            default -> "libwebp";
          });
    }
    if (!h264Encoder.isEmpty()) {
      encoders.put("h264", h264Encoder);
    }
    return encoders;
  }
}
