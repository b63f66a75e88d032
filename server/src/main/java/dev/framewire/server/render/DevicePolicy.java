package dev.framewire.server.render;

import dev.framewire.server.codec.Ktx2;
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
record DevicePolicy(Features features) {
  /** How a pixel gets more than one sample in one pass. */
  enum Antialiasing {
    NONE(1, 1),
    /** Four samples, shaded once. */
    MULTISAMPLE(4, 1),
    /** Two by two pixels, each shaded. */
    SUPERSAMPLE(4, 2);

    final int samples;
    final int scale;

    Antialiasing(int samples, int scale) {
      this.samples = samples;
      this.scale = scale;
    }
  }

  Antialiasing antialiasing(Quality quality) {
    if (features.hardware()) {
      return Antialiasing.MULTISAMPLE;
    }
    return quality == Quality.STANDARD
        ? Antialiasing.valueOf(System.getProperty("aa", "MULTISAMPLE"))
        : Antialiasing.NONE;
  }

  /**
   * The jittered passes of a {@code best} picture. Fewer for a heavy model, whose edges are dense.
   */
  int passes(long elements) {
    return fewerIfHeavy(32, elements);
  }

  /** The directions in which a {@code best} picture looks for shadows: a multiple of eight. */
  int shadowDirections(long elements) {
    return fewerIfHeavy(features.hardware() ? 256 : 128, elements);
  }

  int shadowMapSize() {
    return features.hardware() ? 1024 : 384;
  }

  /** The side of the square in which a contact shadow is worked out. */
  int contactShadowSize() {
    return features.hardware() ? 256 : 112;
  }

  Sampler.Filter materialFilter(Quality quality) {
    if (features.hardware()) {
      return Sampler.Filter.ANISOTROPIC;
    }
    return Sampler.Filter.valueOf(System.getProperty("filter", "ONE_LEVEL"));
  }

  /** Added to the mip level at which materials are read. */
  double mipBias(Quality quality) {
    if (features.hardware()) {
      return quality == Quality.BEST ? -1 : -0.25;
    }
    return switch (quality) {
      case DRAFT -> 0;
      case STANDARD -> Double.parseDouble(System.getProperty("bias", "-0.5"));
      case BEST -> -1.5;
    };
  }

  /**
   * True if colour textures are filtered as they are stored, and decoded by the shader. llvmpipe
   * does that twice as fast. Only magnified texels show the difference, so small images are exempt.
   */
  boolean decodesInShader(int width, int height) {
    return !features.hardware() && Math.min(width, height) >= 128;
  }

  /** The form in which Basis images go to the device, or null for plain texels. */
  Ktx2.@Nullable Blocks blocks() {
    // A CPU would decode a block for every texel that it reads.
    if (!features.hardware()) {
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
  boolean hasFloatTargets() {
    return features.api() == GlApi.GL
        || features.version() >= 32
        || features.has("GL_EXT_color_buffer_float", "GL_EXT_color_buffer_half_float");
  }

  /** The format of a target for linear light. Without floats, highlights clip at white. */
  TextureFormat lightFormat() {
    return hasFloatTargets() ? TextureFormat.RGBA16F : TextureFormat.SRGB8_ALPHA8;
  }

  /** True if a scene's target should be little larger than the model, since clearing is costly. */
  boolean cropsTargets() {
    return !features.hardware();
  }

  /** The work of one step, in triangles. A shaded pixel counts as about half of one. */
  long stepCost() {
    return features.hardware() ? 16_000_000 : 400_000;
  }

  private int fewerIfHeavy(int count, long elements) {
    long heavy = elements / stepCost();
    return heavy == 0 ? count : heavy < 4 ? count / 2 : count / 4;
  }
}
