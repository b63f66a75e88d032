package dev.framewire.server.render;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.transfer.Upload;
import java.nio.IntBuffer;

/**
 * An environment, prepared for shading: a row of octahedral maps in one texture, each blurred for a
 * higher roughness. environment.glsl reads it. A flat texture with one level is several times as
 * fast on a CPU as a cube with mipmaps, and no slower on a GPU.
 */
record Reflections(Environment environment) implements Resource<Reflections.Loaded> {
  private static final int LEVELS = 8;
  private static final int SMALLEST = 32;

  /**
   * The maps and what goes with them.
   *
   * @param size the side of the first map
   * @param coarse the same light, in too few cells for anything but choosing shadows' directions
   */
  record Loaded(Texture atlas, int size, LightTree coarse) {}

  @Override
  public Object owner() {
    return environment;
  }

  @Override
  public long estimatedBytes() {
    return spec().bytes();
  }

  @Override
  public Loaded load(Upload upload) {
    int size = size();
    Panorama whole = environment.panorama();
    Panorama sharp = whole.width() > 4 * size ? whole.resized(4 * size, 2 * size) : whole;
    var tree = new LightTree(sharp.resized(2 * size, size));
    Texture.Spec spec = spec();
    int[] texels = new int[spec.width() * spec.height()];
    for (int level = 0; level < LEVELS; level++) {
      int side = Math.max(size >> level, SMALLEST);
      int left = 2 * size - ((2 * size) >> level) + SMALLEST * level;
      for (int row = 0; row < side; row++) {
        upload.cancellation().check();
        fillRow(
            sharp, tree, level, side, row, IntBuffer.wrap(texels, row * spec.width() + left, side));
      }
    }
    Texture atlas = upload.create(gl -> Texture.create(gl, spec));
    upload.transfer(
        4 * texels.length,
        bytes -> bytes.asIntBuffer().put(texels),
        staged -> atlas.write(0, 0, Region.of(spec.width(), spec.height()), staged, 0));
    return new Loaded(atlas, size, tree.coarse());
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

  private int size() {
    return environment.width() > 512 ? 512 : 256;
  }

  private Texture.Spec spec() {
    return Texture.Spec.flat(TextureFormat.RGB9_E5, 2 * size() + SMALLEST * LEVELS, size(), 1);
  }
}
