package dev.framewire.server.render.device;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.texture.Ktx2;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.scene.View.Quality;
import org.jspecify.annotations.Nullable;

/**
 * Every choice that depends on the device. The values for a CPU rasteriser come from measurements
 * of llvmpipe, and those for a GPU from the specifications.
 */
public record DevicePolicy(Features features) {
  /** The largest area that gets a G-buffer, at 80 bytes a pixel. */
  private static final long MAX_DEFERRED_PIXELS = 2560 * 1600;

  /**
   * It is tuned to llvmpipe, and relies on its derivatives. A GPU wastes little on hidden or partly
   * covered pixels.
   */
  public boolean defersShading(Region area) {
    return hasFineDerivatives() && hasFloatTargets() && Regions.pixels(area) <= MAX_DEFERRED_PIXELS;
  }

  /**
   * The jittered passes of a {@code best} picture. Fewer for a heavy model, whose edges are dense.
   */
  public int passes(long elements) {
    return fewerIfHeavy(32, elements);
  }

  /** The directions in which a {@code best} picture looks for shadows: a multiple of eight. */
  public int shadowDirections(long elements) {
    return fewerIfHeavy(features.gpuPolicy() ? 256 : 128, elements);
  }

  /**
   * True if the CPU first leaves out the triangles that cover no sample. It takes one sample a
   * pixel for granted, and an index buffer that is free again as soon as its call returns.
   */
  public boolean cullsTriangles() {
    return !features.gpuPolicy() && features.renderer().startsWith("llvmpipe");
  }

  public int shadowMapSize() {
    return features.gpuPolicy() ? 1024 : 384;
  }

  /** True if each row and column of a quad has its own derivative, which ES cannot ask for. */
  public boolean hasFineDerivatives() {
    return !features.gpuPolicy() && features.renderer().contains("llvmpipe");
  }

  /** True if edges are smoothed by 4x MSAA. On llvmpipe, that costs as much as supersampling. */
  public boolean multisamples() {
    return features.gpuPolicy() && (features.api() == GlApi.GL || features.version() >= 32);
  }

  /** The layers of blended surfaces that are put in their exact order. */
  public int blendedLayers(Quality quality) {
    return quality == Quality.BEST ? 8 : 4;
  }

  /**
   * True if depth peeling asks whether a layer is empty, and stops there. A CPU saves whole passes
   * by it, where a GPU would stall.
   */
  public boolean skipsEmptyLayers() {
    return !features.gpuPolicy();
  }

  public Sampler.Filter materialFilter() {
    return features.gpuPolicy() ? Sampler.Filter.ANISOTROPIC : Sampler.Filter.ONE_LEVEL;
  }

  /**
   * Added to the mip level at which materials are read. The pixel filter of {@code standard} and
   * the jittered passes of {@code best} can afford finer ones, without which lettering is soft.
   */
  public double mipBias(Quality quality) {
    return switch (quality) {
      case DRAFT -> 0;
      case STANDARD -> -1;
      case BEST -> features.gpuPolicy() ? -1 : -1.5;
    };
  }

  /**
   * True if colour textures are filtered as they are stored, and decoded by the shader. llvmpipe
   * does that twice as fast. Only magnified texels show the difference, so small images are exempt.
   */
  public boolean decodesInShader(int width, int height) {
    return !features.gpuPolicy() && Math.min(width, height) >= 128;
  }

  /** The form in which Basis images go to the device, or null for plain texels. */
  public Ktx2.@Nullable Blocks blocks() {
    // A CPU would decode a block for every texel that it reads.
    if (!features.gpuPolicy()) {
      return null;
    }
    if (TextureFormat.BC7.isSupported(features)) {
      return Ktx2.Blocks.BC7;
    }
    if (TextureFormat.ASTC_4X4.isSupported(features)) {
      return Ktx2.Blocks.ASTC;
    }
    // Desktop drivers take ETC2, but most expand it.
    return features.api() == GlApi.ES ? Ktx2.Blocks.ETC2 : null;
  }

  /** False on an ES 3.1 device that can draw only into fixed-point targets. */
  public boolean hasFloatTargets() {
    return features.api() == GlApi.GL
        || features.version() >= 32
        || features.has("GL_EXT_color_buffer_float", "GL_EXT_color_buffer_half_float");
  }

  /** The format of a target for linear light. Without floats, highlights clip at white. */
  public TextureFormat lightFormat() {
    return hasFloatTargets() ? TextureFormat.RGBA16F : TextureFormat.SRGB8_ALPHA8;
  }

  /** The format of a target in which colours between 0 and 1 are added up. */
  public TextureFormat sumFormat() {
    return hasFloatTargets() ? TextureFormat.RGBA16F : TextureFormat.RGBA8;
  }

  /** True if a scene's target should be little larger than the model, since clearing is costly. */
  public boolean cropsTargets() {
    return !features.gpuPolicy();
  }

  /**
   * True if a background is better put in through its texture. llvmpipe then fills row by row, and
   * not tile by tile, which memory is slower at.
   */
  public boolean clearsTextures() {
    return !features.gpuPolicy() && features.has("GL_ARB_clear_texture");
  }

  /** The work of one step, in triangles. A shaded pixel counts as about half of one. */
  public long stepCost() {
    return features.gpuPolicy() ? 16_000_000 : 400_000;
  }

  /**
   * What a draw call costs, in triangles. A call takes some microseconds of the CPU however fast
   * the device is, so a step of a few milliseconds holds no more than about a thousand.
   */
  public long callCost() {
    return stepCost() / 1000;
  }

  /** The most that recently used render targets may take while they are idle. */
  public long maxIdleTargetBytes() {
    return features.gpuPolicy() ? 1L << 30 : 512L << 20;
  }

  private int fewerIfHeavy(int count, long elements) {
    long heavy = elements / stepCost();
    return heavy == 0 ? count : heavy < 4 ? count / 2 : count / 4;
  }
}
