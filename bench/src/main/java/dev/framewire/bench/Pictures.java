package dev.framewire.bench;

import dev.framewire.client.Frame;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;

/** Checks that timed work has made real pictures. */
final class Pictures {
  private static final int MIN_COLOURS = 32;

  private Pictures() {}

  /** A shaded model covers some of the picture, and has many colours. */
  static void checkShowsModel(String what, BufferedImage image, int width, int height) {
    Spoiled.unless(
        image.getWidth() == width && image.getHeight() == height, what + " has the wrong size");
    int[] pixels = image.getRGB(0, 0, width, height, null, 0, width);
    long covered = Arrays.stream(pixels).filter(pixel -> pixel != pixels[0]).count();
    long colours = Arrays.stream(pixels).distinct().limit(MIN_COLOURS).count();
    Spoiled.unless(
        covered > pixels.length / 100 && colours == MIN_COLOURS, what + " shows no model");
  }

  static void checkShowsModel(String what, Frame frame) {
    checkShowsModel(what, frame.toImage(), frame.width(), frame.height());
  }

  static void checkShowsModel(String maker, Path file) throws IOException {
    Spoiled.unless(Files.exists(file), maker + " has not written " + file);
    BufferedImage image = ImageIO.read(file.toFile());
    checkShowsModel(maker + "'s " + file, image, image.getWidth(), image.getHeight());
  }
}
