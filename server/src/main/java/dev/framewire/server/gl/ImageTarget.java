package dev.framewire.server.gl;

import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/** A framebuffer that borrows one image of any texture at a time. Contexts do not share it. */
final class ImageTarget extends GlObject {
  private final Gl gl;

  ImageTarget(Gl gl) {
    super(gl, GLES20.glGenFramebuffers(), 0);
    this.gl = gl;
  }

  /** Runs commands with a level of a layer, slice or face bound for drawing and reading. */
  void on(Texture texture, int level, int layer, Runnable commands) {
    gl.checkThread();
    GLES20.glBindFramebuffer(GLES20.GL_FRAMEBUFFER, name());
    if (texture.isLayered()) {
      GLES30.glFramebufferTextureLayer(
          GLES20.GL_FRAMEBUFFER, GLES20.GL_COLOR_ATTACHMENT0, texture.name(), level, layer);
    } else {
      attach(texture.imageTarget(layer), texture.name(), level);
    }
    try {
      commands.run();
    } finally {
      // An attachment would keep a deleted texture's memory.
      attach(GLES20.GL_TEXTURE_2D, 0, 0);
    }
  }

  @Override
  void delete(int glName) {
    gl.checkThread();
    GLES20.glDeleteFramebuffers(glName);
  }

  private static void attach(int target, int texture, int level) {
    GLES20.glFramebufferTexture2D(
        GLES20.GL_FRAMEBUFFER, GLES20.GL_COLOR_ATTACHMENT0, target, texture, level);
  }
}
