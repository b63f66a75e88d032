package dev.framewire.server.codec.video;

import java.util.Locale;

/**
 * FFmpeg's options for turning sRGB pictures into video that a browser shows in the same colours.
 */
final class Yuv {
  /** Left alone, FFmpeg converts with BT.601, and players guess BT.709 for a large picture. */
  static final String CONVERT = "scale=out_color_matrix=bt709:out_range=tv:flags=area";

  /** The pixels keep sRGB's transfer function, so the file must say that, and not BT.709's. */
  static final String TAG =
      "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv";

  private Yuv() {}

  /** As {@link #CONVERT}, and repeats the last column or row if that makes the size even. */
  static String convertToEvenSize(VideoSpec spec) {
    int right = spec.width() % 2;
    int bottom = spec.height() % 2;
    if (right + bottom == 0) {
      return CONVERT;
    }
    return String.format(
        Locale.ROOT,
        "%s,format=yuv444p,pad=iw+%d:ih+%d,fillborders=right=%2$d:bottom=%3$d:mode=smear",
        CONVERT,
        right,
        bottom);
  }
}
