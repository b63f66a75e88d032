package dev.framewire.server.render.lighting;

import dev.framewire.server.base.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Blurs an environment into a row of octahedral maps, each for a higher roughness, as RGB9_E5
 * texels. The build keeps the studio's as a resource, since they are most of a first picture's
 * work.
 */
public final class PrefilteredEnvironment {
  private static final int LEVELS = 8;
  private static final int MIN_SIZE = 32;
  private static final String STUDIO = "studio.rgb9e5";

  private PrefilteredEnvironment() {}

  /** For the build: writes the studio's maps into this package's folder of classes. */
  public static void main(String[] args) throws IOException {
    Files.write(Path.of(args[0], STUDIO), blur(Environment.studio(), new Cancellation()));
  }

  /** The side of the first map, and the height of the row. */
  public static int size(Environment environment) {
    return environment.width() > 512 ? 512 : 256;
  }

  static int width(Environment environment) {
    return 2 * size(environment) + MIN_SIZE * LEVELS;
  }

  static byte[] of(Environment environment, Cancellation cancellation) {
    try (InputStream prebuilt =
        environment.isStudio() ? PrefilteredEnvironment.class.getResourceAsStream(STUDIO) : null) {
      return prebuilt == null ? blur(environment, cancellation) : prebuilt.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] blur(Environment environment, Cancellation cancellation) {
    int size = size(environment);
    Panorama whole = environment.panorama();
    Panorama sharp = whole.width() > 4 * size ? whole.resized(4 * size, 2 * size) : whole;
    var tree = new LightTree(sharp.resized(2 * size, size));
    byte[] bytes = new byte[4 * width(environment) * size];
    IntBuffer texels = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    for (int level = 0; level < LEVELS; level++) {
      int side = Math.max(size >> level, MIN_SIZE);
      int left = 2 * size - ((2 * size) >> level) + MIN_SIZE * level;
      for (int row = 0; row < side; row++) {
        cancellation.check();
        fillRow(sharp, tree, level, side, row, texels.position(row * width(environment) + left));
      }
    }
    return bytes;
  }

  private static void fillRow(
      Panorama sharp, LightTree tree, int level, int side, int row, IntBuffer texels) {
    // Inverts the shader's level = roughness * (10.5 - 3.5 * roughness).
    double roughness = 1.5 - Math.sqrt(2.25 - level / 3.5);
    float[] rgb = new float[3];
    float v = 2f * row / (side - 1) - 1;
    for (int column = 0; column < side; column++) {
      float u = 2f * column / (side - 1) - 1;
      float y = 1 - Math.abs(u) - Math.abs(v);
      float x = y < 0 ? u + Math.signum(u) * y : u;
      float z = y < 0 ? v + Math.signum(v) * y : v;
      if (level == 0) {
        sharp.toward(x, y, z, rgb);
      } else {
        float length = (float) Math.sqrt(x * x + y * y + z * z);
        tree.blur(x / length, y / length, z / length, (float) (roughness * roughness), rgb);
      }
      texels.put(Panorama.pack(rgb, 0));
    }
  }
}
