package dev.framewire.server.codec.texture;

import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.Pixels;
import java.nio.ByteBuffer;

/** Makes mip levels on the CPU. Thread-safe. */
public final class Mipmaps {
  private Mipmaps() {}

  /** The length of a side after this many halvings. */
  public static int side(int length, int shrink) {
    return Math.max(1, length >> Math.min(shrink, 31));
  }

  /**
   * Writes the next level of an RGBA8 image. Both buffers are direct and are used from their
   * positions, which do not move. The source is read, so it should not be a write-only mapping.
   *
   * @param srgb whether the texels are colours. Those are averaged as light and weighed by alpha,
   *     so that transparent ones do not bleed. Otherwise they are four independent numbers.
   */
  public static void halve(
      ByteBuffer source, int width, int height, boolean srgb, ByteBuffer halved) {
    new DecodeTarget(Pixels.of(halved, side(width, 1), side(height, 1)), 1, srgb)
        .copy(Pixels.of(source, width, height));
  }
}
