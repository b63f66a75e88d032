package dev.framewire.server.gl;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/** A set of targets to draw into. It belongs to the context that made it. */
public final class Framebuffer extends GlObject {
  private final Gl gl;
  private final @Nullable Texture color;

  private Framebuffer(Gl gl, @Nullable Texture color) {
    super(gl, GLES20.glGenFramebuffers(), 0);
    this.gl = gl;
    this.color = color;
  }

  /** A framebuffer on level 0 of a 2D texture, which stays the caller's. */
  public static Framebuffer of(Gl gl, Texture color) {
    return of(gl, color, null);
  }

  /** A framebuffer with colour, depth or both. Each is a 2D texture, and stays the caller's. */
  public static Framebuffer of(Gl gl, @Nullable Texture color, @Nullable Texture depth) {
    var framebuffer = new Framebuffer(gl, color);
    GLES20.glBindFramebuffer(GLES20.GL_FRAMEBUFFER, framebuffer.name());
    if (color == null) {
      GLES30.glDrawBuffers(GLES20.GL_NONE);
      GLES30.glReadBuffer(GLES20.GL_NONE);
    } else {
      attach(GLES20.GL_COLOR_ATTACHMENT0, color);
    }
    if (depth != null) {
      attach(GLES20.GL_DEPTH_ATTACHMENT, depth);
    }
    return gl.allocated(framebuffer);
  }

  /** Sets the whole first colour target. */
  public void clear(float red, float green, float blue, float alpha) {
    gl.checkThread();
    GLES20.glBindFramebuffer(GLES20.GL_FRAMEBUFFER, name());
    GLES30.glClearBufferfv(GLES30.GL_COLOR, 0, new float[] {red, green, blue, alpha});
  }

  /** As {@link #clear}, but through the texture. It needs {@code GL_ARB_clear_texture}. */
  public void clearTexture(float[] rgba) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      long value = MemoryUtil.memAddress(stack.floats(rgba));
      JNI.callPV(
          requireNonNull(color).name(),
          0,
          GLES20.GL_RGBA,
          GLES20.GL_FLOAT,
          value,
          gl.function("glClearTexImage"));
    }
  }

  /**
   * Starts a read of RGBA8 pixels into a buffer, lowest y first.
   *
   * @param rowLength the pixels from one row of the buffer to the next
   */
  public void read(Region region, Buffer destination, long offset, int rowLength) {
    gl.checkThread();
    GLES20.glBindFramebuffer(GLES30.GL_READ_FRAMEBUFFER, name());
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, destination.unmappedName());
    GLES20.glPixelStorei(GLES20.GL_PACK_ALIGNMENT, 4);
    GLES20.glPixelStorei(GLES30.GL_PACK_ROW_LENGTH, rowLength);
    GLES20.glReadPixels(
        region.x(),
        region.y(),
        region.width(),
        region.height(),
        GLES20.GL_RGBA,
        GLES20.GL_UNSIGNED_BYTE,
        offset);
    GLES20.glPixelStorei(GLES30.GL_PACK_ROW_LENGTH, 0);
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, 0);
  }

  @Override
  void delete(int glName) {
    gl.checkThread();
    GLES20.glDeleteFramebuffers(glName);
  }

  /** Changes the bound framebuffer. Null detaches. */
  static void attach(int point, @Nullable Texture texture) {
    GLES20.glFramebufferTexture2D(
        GLES20.GL_FRAMEBUFFER,
        point,
        texture == null ? GLES20.GL_TEXTURE_2D : texture.target(),
        texture == null ? 0 : texture.name(),
        0);
  }
}
