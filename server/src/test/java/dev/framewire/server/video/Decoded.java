package dev.framewire.server.video;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Pictures as RGBA bytes, from decoders that share no code with the server's encoders. */
record Decoded(List<byte[]> pictures, String log) {
  /** Each picture once, whatever its duration. The log describes the streams. */
  static Decoded byFfmpeg(Path folder, ByteString file, int width, int height, String... options)
      throws Exception {
    Path input = Files.write(folder.resolve("input"), file.toByteArray());
    var command = new ArrayList<>(List.of("ffmpeg", "-nostdin", "-xerror"));
    command.addAll(List.of(options));
    command.addAll(List.of("-i", input.toString()));
    // At one picture a second in and out, none is dropped or repeated.
    command.addAll(List.of("-vf setpts=N/TB -r 1 -f rawvideo -pix_fmt rgba -".split(" ")));
    Path log = folder.resolve("log");
    Process process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    byte[] all = process.getInputStream().readAllBytes();
    assertThat(process.waitFor()).as(Files.readString(log)).isZero();
    int size = 4 * width * height;
    assertThat(all.length % size).as("bytes after the last whole picture").isZero();
    return new Decoded(
        IntStream.range(0, all.length / size)
            .mapToObj(i -> Arrays.copyOfRange(all, i * size, (i + 1) * size))
            .toList(),
        Files.readString(log));
  }

  /** For animated WebP, which FFmpeg does not decode. */
  static Decoded byImageIo(ByteString file) throws IOException {
    try (var input = ImageIO.createImageInputStream(file.newInput())) {
      var reader = ImageIO.getImageReaders(input).next();
      reader.setInput(input);
      List<byte[]> pictures = new ArrayList<>();
      for (int i = 0; i < reader.getNumImages(true); i++) {
        BufferedImage image = reader.read(i);
        int width = image.getWidth();
        ByteBuffer rgba = ByteBuffer.allocate(4 * width * image.getHeight());
        for (int argb : image.getRGB(0, 0, width, image.getHeight(), null, 0, width)) {
          rgba.putInt(Integer.rotateLeft(argb, 8));
        }
        pictures.add(rgba.array());
      }
      return new Decoded(pictures, "");
    }
  }

  /** In decibels, of the pictures laid over white, so that a wrong alpha counts too. */
  static double psnr(byte[] a, byte[] b) {
    assertThat(a).hasSameSizeAs(b);
    double squares = 0;
    for (int i = 0; i < a.length; i++) {
      squares += i % 4 == 3 ? 0 : Math.pow(overWhite(a, i) - overWhite(b, i), 2);
    }
    return 10 * Math.log10(255 * 255 / (squares / (0.75 * a.length)));
  }

  private static double overWhite(byte[] rgba, int at) {
    return 255 - (255 - (rgba[at] & 255)) * (rgba[at | 3] & 255) / 255.0;
  }
}
