package dev.framewire.server.gl;

import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/** How a texture is filtered and wrapped. */
public final class Sampler extends GlObject {
  private static final int MAX_ANISOTROPY = 0x84FE;

  /** What lies outside the unit square. */
  public enum Wrap {
    REPEAT(GLES20.GL_REPEAT),
    CLAMP(GLES20.GL_CLAMP_TO_EDGE),
    MIRROR(GLES20.GL_MIRRORED_REPEAT);

    private final int mode;

    Wrap(int mode) {
      this.mode = mode;
    }
  }

  /** How a texture is minified. */
  public enum Filter {
    NEAREST(GLES20.GL_NEAREST),
    LINEAR(GLES20.GL_LINEAR),
    /** Bilinear in the nearest mip level. */
    ONE_LEVEL(GLES20.GL_LINEAR_MIPMAP_NEAREST),
    TRILINEAR(GLES20.GL_LINEAR_MIPMAP_LINEAR),
    /** Trilinear on a device that has no better. */
    ANISOTROPIC(GLES20.GL_LINEAR_MIPMAP_LINEAR),
    /** For a depth texture: the filtered result of a comparison. */
    SHADOW(GLES20.GL_LINEAR);

    private final int mode;

    Filter(int mode) {
      this.mode = mode;
    }
  }

  /** The state of a sampler. */
  public record Spec(Filter filter, boolean magLinear, Wrap wrapU, Wrap wrapV) {
    public static Spec clamped(Filter filter) {
      return new Spec(filter, filter != Filter.NEAREST, Wrap.CLAMP, Wrap.CLAMP);
    }
  }

  Sampler(Gl gl, Spec spec) {
    super(gl, GLES30.glGenSamplers(), 0);
    set(GLES20.GL_TEXTURE_MIN_FILTER, spec.filter().mode);
    set(GLES20.GL_TEXTURE_MAG_FILTER, spec.magLinear() ? GLES20.GL_LINEAR : GLES20.GL_NEAREST);
    set(GLES20.GL_TEXTURE_WRAP_S, spec.wrapU().mode);
    set(GLES20.GL_TEXTURE_WRAP_T, spec.wrapV().mode);
    if (spec.filter() == Filter.SHADOW) {
      set(GLES30.GL_TEXTURE_COMPARE_MODE, GLES30.GL_COMPARE_REF_TO_TEXTURE);
    }
    // With anisotropy, some drivers blur texels that are magnified by the nearest.
    if (spec.filter() == Filter.ANISOTROPIC
        && spec.magLinear()
        && gl.features()
            .has("GL_EXT_texture_filter_anisotropic", "GL_ARB_texture_filter_anisotropic")) {
      // GL lowers this to the device's limit.
      set(MAX_ANISOTROPY, 16);
    }
  }

  @Override
  void delete(int glName) {
    GLES30.glDeleteSamplers(glName);
  }

  private void set(int parameter, int value) {
    GLES30.glSamplerParameteri(name(), parameter, value);
  }
}
