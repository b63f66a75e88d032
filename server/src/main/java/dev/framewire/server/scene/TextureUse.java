package dev.framewire.server.scene;

/**
 * How a material reads an image.
 *
 * @param texCoord the set of coordinates; a primitive may lack it
 */
public record TextureUse(int image, int texCoord, Sampling sampling, UvTransform transform) {

  /** What lies outside the unit square. */
  public enum Wrap {
    REPEAT,
    CLAMP,
    MIRROR
  }

  /** A glTF sampler. */
  public record Sampling(
      Wrap wrapU, Wrap wrapV, boolean magLinear, boolean minLinear, boolean mipmaps) {
    public static final Sampling DEFAULT = new Sampling(Wrap.REPEAT, Wrap.REPEAT, true, true, true);
  }

  /** KHR_texture_transform. The rotation is in radians. */
  public record UvTransform(
      float offsetU, float offsetV, float rotation, float scaleU, float scaleV) {
    public static final UvTransform IDENTITY = new UvTransform(0, 0, 0, 1, 1);
  }
}
