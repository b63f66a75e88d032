package dev.framewire.server.codec.video;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.codec.encode.OutputFormat;
import java.nio.ByteBuffer;
import java.util.function.LongSupplier;

/** Pipes raw pictures to FFmpeg, which writes an MP4, a WebM or a GIF. */
final class FfmpegClipEncoder implements ClipEncoder {
  /** Leaves out versions, dates and random ids, so that the same request gives the same file. */
  private static final String OUTPUT = " -fflags +bitexact -flags:v +bitexact " + ClipFolder.CLIP;

  /**
   * One palette for all the pictures does not flicker, but is known only after the last. In one
   * pass, FFmpeg would hold them all in memory until then, so they wait on disk, without loss.
   */
  private static final String GIF_FIRST_PASS =
      " -c:v utvideo -pix_fmt gbrp -f nut pictures"
          + " -vf palettegen=reserve_transparent=1 -c:v pam -update 1 -f image2 palette";

  /** An ordered dither stays in place from picture to picture, where error diffusion crawls. */
  private static final String GIF_SECOND_PASS =
      "-f nut -i pictures -f pam_pipe -i palette"
          + " -lavfi paletteuse=dither=bayer:bayer_scale=5:diff_mode=rectangle -loop 0 -f gif";

  private final Ffmpeg ffmpeg;
  private final OutputFormat format;
  private final ClipFolder folder;
  private final Cancellation cancellation;
  private final FfmpegProcess process;

  FfmpegClipEncoder(
      Ffmpeg ffmpeg,
      OutputFormat format,
      VideoSpec spec,
      boolean alpha,
      ClipFolder folder,
      Cancellation cancellation) {
    this.ffmpeg = ffmpeg;
    this.format = format;
    this.folder = folder;
    this.cancellation = cancellation;
    String options =
        switch (format) {
          case MP4 ->
              ffmpeg.h264For(spec).get(0).forClip(spec) + " -movflags +faststart -f mp4" + OUTPUT;
          case WEBM -> vp9(spec, alpha) + " -f webm" + OUTPUT;
          case GIF -> spec.input() + GIF_FIRST_PASS;
          default -> throw new IllegalArgumentException(format.toString());
        };
    process = ffmpeg.start(options, folder.path(), cancellation);
  }

  @Override
  public OutputFormat input() {
    return OutputFormat.RAW;
  }

  @Override
  public void write(ByteBuffer bytes) {
    process.write(bytes);
  }

  @Override
  public void finish(Runnable whileWaiting) {
    LongSupplier progress =
        () -> {
          whileWaiting.run();
          return folder.checkSize();
        };
    process.finish(progress);
    if (format == OutputFormat.GIF) {
      try (var second = ffmpeg.start(GIF_SECOND_PASS + OUTPUT, folder.path(), cancellation)) {
        second.finish(progress);
      }
    }
  }

  @Override
  public void close() {
    process.close();
  }

  /** The slower modes take four times as long, for a file that is an eighth smaller. */
  private static String vp9(VideoSpec spec, boolean alpha) {
    return spec.input()
        + " -vf "
        + String.join(",", Yuv.CONVERT, Yuv.TAG, alpha ? "format=yuva420p" : "format=yuv420p")
        + " -c:v libvpx-vp9 -deadline realtime -cpu-used 6 -row-mt 1 -b:v 0 -crf "
        + Math.round(63 - 0.5 * spec.quality());
  }
}
