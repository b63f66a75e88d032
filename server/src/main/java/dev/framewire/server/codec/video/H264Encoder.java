package dev.framewire.server.codec.video;

import java.util.Locale;

/** FFmpeg's H.264 encoders, in order of preference, and the options that each takes. */
enum H264Encoder {
  NVENC(
      "h264_nvenc",
      "format=yuv420p",
      "-preset p4 -rc vbr -b:v 0 -cq ",
      "-tune ull -zerolatency 1 -delay 0 -forced-idr 1"),
  VAAPI("h264_vaapi", "format=nv12,hwupload", "-rc_mode CQP -qp ", "-async_depth 1"),
  X264(
      "libx264",
      "format=yuv420p",
      "-preset veryfast -crf ",
      "-tune psnr,zerolatency -forced-idr 1");

  /** Sides that both NVENC and VA-API take. */
  static final int MIN_HARDWARE_SIDE = 256;

  private static final int MAX_HARDWARE_SIDE = 4096;

  /** With this, live video has about the PSNR of JPEG tiles at the same quality. */
  private static final int LIVE_COARSENING = 3;

  /** A key frame, or a sudden change, may take the bits of this many frames. */
  private static final int BURST_FRAMES = 4;

  private final String codec;
  private final String upload;
  private final String constantQuality;
  private final String lowLatency;

  H264Encoder(String codec, String upload, String constantQuality, String lowLatency) {
    this.codec = codec;
    this.upload = upload;
    this.constantQuality = constantQuality;
    this.lowLatency = lowLatency;
  }

  /** FFmpeg's name for it. */
  String codec() {
    return codec;
  }

  boolean takes(VideoSpec spec) {
    return this == X264
        || (Math.min(spec.width(), spec.height()) >= MIN_HARDWARE_SIDE
            && Math.max(spec.width(), spec.height()) <= MAX_HARDWARE_SIDE);
  }

  /** The options for a file, up to those of its container. */
  String forClip(VideoSpec spec) {
    return encode(spec) + " " + constantQuality + quantizer(spec);
  }

  /** The options for packets that each decode at once, up to those of their container. */
  String forLive(VideoSpec spec, long maxFrameBytes) {
    long bitRate = Math.min(Integer.MAX_VALUE, Math.round(8 * maxFrameBytes * spec.fps()));
    // VA-API's constant-quality mode has no cap, and not every driver has the mode that does.
    String rate =
        this == VAAPI
            ? "-b:v " + bitRate / 2
            : constantQuality + (quantizer(spec) + LIVE_COARSENING);
    // The transport loses nothing, so periodic key frames would only be bursts.
    return String.format(
        Locale.ROOT,
        "%s %s -maxrate %d -bufsize %d -bf 0 -g 30000 %s",
        encode(spec),
        rate,
        bitRate,
        8 * maxFrameBytes * BURST_FRAMES,
        lowLatency);
  }

  private String encode(VideoSpec spec) {
    return (this == VAAPI ? "-init_hw_device vaapi=gpu -filter_hw_device gpu " : "")
        + spec.input()
        + " -vf "
        + String.join(",", Yuv.convertToEvenSize(spec), Yuv.TAG, upload)
        + " -c:v "
        + codec
        + " -profile:v high";
  }

  /** 18 at the default quality, where a clip is hard to tell from its stills. */
  private static long quantizer(VideoSpec spec) {
    return Math.round(52 - 0.4 * spec.quality());
  }
}
