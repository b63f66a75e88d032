package dev.framewire.server.gl;

import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.opengles.GLES31;

/** A target with several samples a pixel, which a shader reads one by one. */
public final class MultisampleTexture extends GlObject {
  private final int samples;

  private MultisampleTexture(Gl gl, int samples, long bytes) {
    super(gl, GLES20.glGenTextures(), bytes);
    this.samples = samples;
  }

  /** The most samples that the device has for a format. It may be as few as one. */
  public static int maxSamples(Gl gl, TextureFormat format) {
    gl.checkThread();
    int[] most = {1};
    GLES30.glGetInternalformativ(
        GLES31.GL_TEXTURE_2D_MULTISAMPLE, format.internalFormat, GLES20.GL_SAMPLES, most);
    return Math.max(1, most[0]);
  }

  public static MultisampleTexture create(
      Gl gl, TextureFormat format, int width, int height, int samples) {
    var texture = new MultisampleTexture(gl, samples, samples * format.bytes(width, height));
    GLES20.glBindTexture(GLES31.GL_TEXTURE_2D_MULTISAMPLE, texture.name());
    GLES31.glTexStorage2DMultisample(
        GLES31.GL_TEXTURE_2D_MULTISAMPLE, samples, format.internalFormat, width, height, true);
    GLES20.glBindTexture(GLES31.GL_TEXTURE_2D_MULTISAMPLE, 0);
    return gl.allocated(texture);
  }

  public int samples() {
    return samples;
  }

  @Override
  void delete(int glName) {
    GLES20.glDeleteTextures(glName);
  }
}
