package dev.framewire.server.codec.video;

import java.util.Locale;

/**
 * A sequence of RGBA pictures, and how well to encode it. It holds only numbers, so no text from a
 * client can reach FFmpeg's command line.
 *
 * @param quality 1 to 100, on about the scale of JPEG's
 */
public record VideoSpec(int width, int height, double fps, int quality) {
  /** Options that read the pictures from the standard input, with none held back for probing. */
  String input() {
    return "-probesize 32 -analyzeduration 0 -threads 1 -f rawvideo -pix_fmt rgba -video_size "
        + width
        + "x"
        + height
        + " -framerate "
        + String.format(Locale.ROOT, "%.6f", fps)
        + " -i pipe:0";
  }
}
