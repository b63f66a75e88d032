package dev.framewire.server.render.lighting;

import dev.framewire.server.codec.HdrImage;
import java.util.Arrays;
import java.util.List;

/**
 * Paints the default environment: a neutral room with soft boxes. It is brightest from the upper
 * left of the default view, so the three faces of a box differ, and its edges and gradients give a
 * mirror something to show. On average it gives a matte surface its own colour.
 */
final class Studio {
  static final int WIDTH = 512;

  /** The light of the sheet that a photographer puts behind glass, so that it looks clear. */
  static final double SWEEP = 0.5;

  private static final int HEIGHT = WIDTH / 2;

  /** A soft box. Angles are in degrees, and theta is that of a camera which stands there. */
  private record Box(
      double theta, double elevation, double width, double height, double radiance) {}

  private static final List<Box> BOXES =
      List.of(
          new Box(-18, 36, 46, 32, 4.7), // key
          new Box(88, 12, 22, 50, 1.9), // fill
          new Box(186, 40, 56, 22, 4.2), // rim
          new Box(268, 14, 14, 56, 3.6), // strip
          new Box(0, 90, 720, 34, 2.0)); // ceiling

  private Studio() {}

  static HdrImage paint() {
    float[] grey = new float[WIDTH * HEIGHT];
    addRoom(grey);
    for (Box box : BOXES) {
      float[] across = new float[WIDTH];
      for (int x = 0; x < WIDTH; x++) {
        across[x] = (float) profile(Math.IEEEremainder(theta(x) - box.theta(), 360), box.width());
      }
      for (int y = 0; y < HEIGHT; y++) {
        addRow(
            grey,
            y,
            across,
            box.radiance() * profile(elevation(y) - box.elevation(), box.height()));
      }
    }
    float[] rgb = new float[3 * grey.length];
    for (int i = 0; i < grey.length; i++) {
      rgb[3 * i] = grey[i];
      rgb[3 * i + 1] = grey[i];
      rgb[3 * i + 2] = grey[i];
    }
    return new HdrImage(WIDTH, HEIGHT, rgb);
  }

  /** Walls that darken down to the horizon, and a floor that is lit from the key's side. */
  private static void addRoom(float[] grey) {
    float[] towardKey = new float[WIDTH];
    for (int x = 0; x < WIDTH; x++) {
      towardKey[x] = (float) Math.cos(Math.toRadians(theta(x) + 10));
    }
    for (int y = 0; y < HEIGHT; y++) {
      double elevation = elevation(y);
      double floor = smoothStep(-elevation / 24 + 0.15);
      double wall = 0.2 + 0.3 * smoothStep(elevation / 45 + 0.1);
      Arrays.fill(grey, y * WIDTH, (y + 1) * WIDTH, (float) (wall + (0.4 - wall) * floor));
      addRow(grey, y, towardKey, (0.05 + 0.1 * floor) * Math.cos(Math.toRadians(elevation)));
    }
  }

  private static void addRow(float[] grey, int y, float[] across, double scale) {
    for (int x = 0; scale != 0 && x < WIDTH; x++) {
      grey[y * WIDTH + x] += (float) scale * across[x];
    }
  }

  /** Brightest in the middle, with a soft edge. */
  private static double profile(double offset, double size) {
    double edge = smoothStep((size / 2 - Math.abs(offset)) / 4 + 0.5);
    return edge == 0 ? 0 : edge * (1 - 1.2 * (offset / size) * (offset / size));
  }

  private static double smoothStep(double x) {
    double t = Math.max(0, Math.min(1, x));
    return t * t * (3 - 2 * t);
  }

  private static double theta(int x) {
    return 270 - 360 * (x + 0.5) / WIDTH;
  }

  private static double elevation(int y) {
    return 90 - 180 * (y + 0.5) / HEIGHT;
  }
}
