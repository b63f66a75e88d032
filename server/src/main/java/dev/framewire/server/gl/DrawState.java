package dev.framewire.server.gl;

import dev.framewire.server.base.Region;
import java.util.HashMap;
import java.util.Map;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/** The vertex array and the samplers with which one context draws. It belongs to that context. */
public final class DrawState extends GlObject {
  private final Gl gl;
  private final Map<Sampler.Spec, Sampler> samplers = new HashMap<>();

  public DrawState(Gl gl) {
    super(gl, GLES30.glGenVertexArrays(), 0);
    this.gl = gl;
  }

  /** Starts drawing. No other pass may start, and no other task run, until it is closed. */
  public Pass begin(Framebuffer framebuffer, Region viewport) {
    gl.checkThread();
    GLES30.glBindVertexArray(name());
    GLES20.glBindFramebuffer(GLES20.GL_FRAMEBUFFER, framebuffer.name());
    return new Pass(this, viewport);
  }

  Sampler sampler(Sampler.Spec spec) {
    return samplers.computeIfAbsent(spec, key -> new Sampler(gl, key));
  }

  @Override
  void delete(int glName) {
    gl.checkThread();
    samplers.values().forEach(Sampler::close);
    GLES30.glDeleteVertexArrays(glName);
  }
}
