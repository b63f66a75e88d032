package dev.framewire.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a video's pictures back through FFmpeg, to compare them with what was drawn. */
final class ClipDecoder implements AutoCloseable {
  private final Process ffmpeg;
  private final int pictureBytes;

  ClipDecoder(Path video, int width, int height) throws IOException {
    pictureBytes = 4 * width * height;
    // At one picture a second in and out, none is dropped or repeated.
    var command = new ArrayList<>(List.of("ffmpeg", "-nostdin", "-v", "error", "-r", "1", "-i"));
    command.add(video.toString());
    command.addAll(List.of("-f rawvideo -pix_fmt rgba -".split(" ")));
    ffmpeg = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  /** The next picture's RGBA bytes. */
  ByteBuffer next() throws IOException {
    byte[] picture = ffmpeg.getInputStream().readNBytes(pictureBytes);
    Spoiled.unless(picture.length == pictureBytes, "the video has too few pictures");
    return ByteBuffer.wrap(picture);
  }

  void checkEnded() throws IOException {
    Spoiled.unless(ffmpeg.getInputStream().read() < 0, "the video has too many pictures");
  }

  /** Of the red, green and blue of two pictures. */
  static double meanSquaredError(ByteBuffer a, ByteBuffer b) {
    Spoiled.unless(a.limit() == b.limit(), "two pictures differ in size");
    long sum = 0;
    for (int i = 0; i < a.limit(); i++) {
      long difference = i % 4 == 3 ? 0 : (a.get(i) & 255) - (b.get(i) & 255);
      sum += difference * difference;
    }
    return sum / (0.75 * a.limit());
  }

  static double psnr(double meanSquaredError) {
    return 10 * Math.log10(255 * 255 / meanSquaredError);
  }

  @Override
  public void close() {
    ffmpeg.destroyForcibly();
  }
}
