package dev.framewire.server.gl;

import dev.framewire.server.base.Region;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/** The vertex array and the samplers with which one context draws. It belongs to that context. */
public final class DrawState extends GlObject {
  private final Gl gl;
  private final Map<Sampler.Spec, Sampler> samplers = new HashMap<>();

  private final long multiBind;

  /** Has attachments only during a pass that was begun on textures. */
  private @Nullable Framebuffer scratch;

  private boolean scratchAttached;

  public DrawState(Gl gl) {
    super(gl, GLES30.glGenVertexArrays(), 0);
    this.gl = gl;
    multiBind = gl.features().has("GL_ARB_multi_bind") ? gl.function("glBindVertexBuffers") : 0;
  }

  /** Starts drawing. No other pass may start, and no other task run, until it is closed. */
  public Pass begin(Framebuffer framebuffer, Region viewport) {
    gl.checkThread();
    GLES30.glBindVertexArray(name());
    GLES20.glBindFramebuffer(GLES20.GL_FRAMEBUFFER, framebuffer.name());
    GLES20.glViewport(viewport.x(), viewport.y(), viewport.width(), viewport.height());
    return new Pass(this);
  }

  /** Starts drawing into a pair of textures that have no framebuffer in common. */
  public Pass begin(Texture color, Texture depth, Region viewport) {
    if (scratch == null) {
      scratch = Framebuffer.of(gl, color);
    }
    Pass pass = begin(scratch, viewport);
    Framebuffer.attach(GLES20.GL_COLOR_ATTACHMENT0, color);
    Framebuffer.attach(GLES20.GL_DEPTH_ATTACHMENT, depth);
    scratchAttached = true;
    return pass;
  }

  /** Starts a pass that only dispatches compute programs. */
  public Pass beginCompute() {
    gl.checkThread();
    GLES30.glBindVertexArray(name());
    return new Pass(this);
  }

  void end() {
    if (scratchAttached) {
      scratchAttached = false;
      Framebuffer.attach(GLES20.GL_COLOR_ATTACHMENT0, null);
      Framebuffer.attach(GLES20.GL_DEPTH_ATTACHMENT, null);
    }
    GLES30.glBindVertexArray(0);
  }

  /** The address of glBindVertexBuffers, or 0. */
  long multiBind() {
    return multiBind;
  }

  Sampler sampler(Sampler.Spec spec) {
    return samplers.computeIfAbsent(spec, key -> new Sampler(gl, key));
  }

  @Override
  void delete(int glName) {
    gl.checkThread();
    samplers.values().forEach(Sampler::close);
    if (scratch != null) {
      scratch.close();
    }
    GLES30.glDeleteVertexArrays(glName);
  }
}
