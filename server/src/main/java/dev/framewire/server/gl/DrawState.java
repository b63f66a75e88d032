package dev.framewire.server.gl;

import dev.framewire.server.base.Region;
import java.util.HashMap;
import java.util.List;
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

  private int scratchColors;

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

  /** Starts drawing into textures that have no framebuffer in common. */
  public Pass begin(List<Texture> colors, Texture depth, Region viewport) {
    if (scratch == null) {
      scratch = Framebuffer.of(gl, colors.get(0));
    }
    Pass pass = begin(scratch, viewport);
    int[] points = new int[colors.size()];
    for (int i = 0; i < points.length; i++) {
      points[i] = GLES20.GL_COLOR_ATTACHMENT0 + i;
      Framebuffer.attach(points[i], colors.get(i));
    }
    GLES30.glDrawBuffers(points);
    Framebuffer.attach(GLES20.GL_DEPTH_ATTACHMENT, depth);
    scratchColors = points.length;
    return pass;
  }

  /** Starts a pass that only dispatches compute programs. */
  public Pass beginCompute() {
    gl.checkThread();
    GLES30.glBindVertexArray(name());
    return new Pass(this);
  }

  void end() {
    if (scratchColors > 0) {
      Framebuffer.attach(GLES20.GL_DEPTH_ATTACHMENT, null);
    }
    while (scratchColors > 0) {
      Framebuffer.attach(GLES20.GL_COLOR_ATTACHMENT0 + --scratchColors, null);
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
