package dev.framewire.server.gl;

import dev.framewire.server.base.Region;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.opengles.GLES31;

/**
 * Draw calls into one framebuffer. It expects GL's default state and puts that back when it closes,
 * with nothing left bound, so it neither disturbs other tasks nor keeps a deleted object alive.
 */
public final class Pass implements AutoCloseable {
  private static final int UNITS = 16;

  /** What vertices make. */
  public enum Topology {
    POINTS(GLES20.GL_POINTS),
    LINES(GLES20.GL_LINES),
    TRIANGLES(GLES20.GL_TRIANGLES);

    private final int mode;

    Topology(int mode) {
      this.mode = mode;
    }
  }

  /** The use of the depth buffer. */
  public enum Depth {
    OFF(GLES20.GL_LESS, true),
    TEST(GLES20.GL_LEQUAL, false),
    WRITE(GLES20.GL_LEQUAL, true),
    /** Passes only where something nearer has been drawn. */
    BEHIND(GLES20.GL_GREATER, false),
    EQUAL(GLES20.GL_EQUAL, false),
    /** Writes with no test. */
    REPLACE(GLES20.GL_ALWAYS, true);

    private final int function;
    private final boolean mask;

    Depth(int function, boolean mask) {
      this.function = function;
      this.mask = mask;
    }
  }

  /** How a fragment joins what is there. */
  public enum Blend {
    REPLACE,
    /** With premultiplied alpha. */
    OVER,
    ADD,
    MAX,
    /** No colour is written. */
    KEEP
  }

  /** The faces that are not drawn. */
  public enum Cull {
    NONE,
    BACK,
    FRONT
  }

  private final DrawState drawState;
  private final Texture[] textures = new Texture[UNITS];
  private final Sampler.Spec[] samplers = new Sampler.Spec[UNITS];
  private @Nullable Program program;
  private Depth depth = Depth.OFF;
  private Blend blend = Blend.REPLACE;
  private Cull cull = Cull.NONE;
  private boolean clockwise;
  private float lineWidth = 1;
  private int attributes;
  private int zeroed;
  private int blocks;

  Pass(DrawState drawState, Region viewport) {
    this.drawState = drawState;
    GLES20.glViewport(viewport.x(), viewport.y(), viewport.width(), viewport.height());
  }

  public void scissor(Region region) {
    GLES20.glEnable(GLES20.GL_SCISSOR_TEST);
    GLES20.glScissor(region.x(), region.y(), region.width(), region.height());
  }

  /** Sets the depth buffer to its far end. */
  public void clearDepth() {
    depth(Depth.WRITE);
    GLES30.glClearBufferfv(GLES30.GL_DEPTH, 0, new float[] {1});
  }

  public void depth(Depth wanted) {
    if (wanted != depth) {
      depth = wanted;
      enable(GLES20.GL_DEPTH_TEST, wanted != Depth.OFF);
      GLES20.glDepthFunc(wanted.function);
      GLES20.glDepthMask(wanted.mask);
    }
  }

  /** Pushes triangles back by the depth that they cross in this many pixels. */
  public void depthSlopeBias(float pixels) {
    GLES20.glEnable(GLES20.GL_POLYGON_OFFSET_FILL);
    GLES20.glPolygonOffset(pixels, 2);
  }

  /** In pixels. A driver clamps it to the widest that it offers, which may be 1. */
  public void lineWidth(float wanted) {
    if (wanted != lineWidth) {
      lineWidth = wanted;
      GLES20.glLineWidth(wanted);
    }
  }

  public void blend(Blend wanted) {
    if (wanted != blend) {
      blend = wanted;
      boolean writes = wanted != Blend.KEEP;
      GLES20.glColorMask(writes, writes, writes, writes);
      enable(GLES20.GL_BLEND, writes && wanted != Blend.REPLACE);
      GLES20.glBlendEquation(wanted == Blend.MAX ? GLES30.GL_MAX : GLES20.GL_FUNC_ADD);
      GLES20.glBlendFunc(
          GLES20.GL_ONE,
          switch (wanted) {
            case REPLACE, KEEP -> GLES20.GL_ZERO;
            case OVER -> GLES20.GL_ONE_MINUS_SRC_ALPHA;
            case ADD, MAX -> GLES20.GL_ONE;
          });
    }
  }

  public void faces(Cull wanted, boolean frontIsClockwise) {
    if (wanted != cull) {
      cull = wanted;
      enable(GLES20.GL_CULL_FACE, wanted != Cull.NONE);
      GLES20.glCullFace(wanted == Cull.FRONT ? GLES20.GL_FRONT : GLES20.GL_BACK);
    }
    if (frontIsClockwise != clockwise) {
      clockwise = frontIsClockwise;
      GLES20.glFrontFace(clockwise ? GLES20.GL_CW : GLES20.GL_CCW);
    }
  }

  public void program(Program wanted) {
    if (wanted != program) {
      program = wanted;
      wanted.use();
    }
  }

  /** Binds a range of a buffer to a uniform block. */
  public void uniforms(int binding, Buffer buffer, long offset, int size) {
    blocks |= 1 << binding;
    GLES30.glBindBufferRange(
        GLES30.GL_UNIFORM_BUFFER, binding, buffer.unmappedName(), offset, size);
  }

  public void texture(int unit, Texture texture, Sampler.Spec sampling) {
    bind(unit, texture);
    if (!sampling.equals(samplers[unit])) {
      samplers[unit] = sampling;
      GLES30.glBindSampler(unit, drawState.sampler(sampling).name());
    }
  }

  /** Feeds an attribute with floats from a buffer, one set a vertex or one an instance. */
  public void attribute(
      int location, int floats, Buffer buffer, long offset, int stride, boolean perInstance) {
    attributes |= 1 << location;
    zeroed &= ~(1 << location);
    GLES20.glEnableVertexAttribArray(location);
    GLES31.glVertexAttribFormat(location, floats, GLES20.GL_FLOAT, false, 0);
    GLES31.glVertexBindingDivisor(location, perInstance ? 1 : 0);
    GLES31.glBindVertexBuffer(location, buffer.unmappedName(), offset, stride);
  }

  /** Feeds an attribute from no buffer, so that it reads (0, 0, 0, 1). */
  public void zero(int location) {
    if ((zeroed >> location & 1) == 0) {
      zeroed |= 1 << location;
      detach(location);
      // The value is undefined after a draw that took the attribute from a buffer.
      GLES20.glVertexAttrib4f(location, 0, 0, 0, 1);
    }
  }

  public void draw(Topology topology, int first, int count, int instances) {
    GLES30.glDrawArraysInstanced(topology.mode, first, count, instances);
  }

  /** Draws with unsigned 32-bit indices that start at a byte offset. */
  public void draw(Topology topology, Buffer indices, long offset, int count, int instances) {
    GLES20.glBindBuffer(GLES20.GL_ELEMENT_ARRAY_BUFFER, indices.unmappedName());
    GLES30.glDrawElementsInstanced(topology.mode, count, GLES20.GL_UNSIGNED_INT, offset, instances);
  }

  @Override
  public void close() {
    for (int unit = 0; unit < UNITS; unit++) {
      if (textures[unit] != null) {
        GLES20.glActiveTexture(GLES20.GL_TEXTURE0 + unit);
        GLES20.glBindTexture(textures[unit].spec().kind().target, 0);
        GLES30.glBindSampler(unit, 0);
      }
      if ((blocks >> unit & 1) != 0) {
        GLES30.glBindBufferBase(GLES30.GL_UNIFORM_BUFFER, unit, 0);
      }
      detach(unit);
    }
    GLES20.glActiveTexture(GLES20.GL_TEXTURE0);
    depth(Depth.OFF);
    blend(Blend.REPLACE);
    faces(Cull.NONE, false);
    lineWidth(1);
    GLES20.glDisable(GLES20.GL_SCISSOR_TEST);
    GLES20.glDisable(GLES20.GL_POLYGON_OFFSET_FILL);
    GLES20.glUseProgram(0);
    GLES20.glBindBuffer(GLES20.GL_ELEMENT_ARRAY_BUFFER, 0);
    GLES30.glBindVertexArray(0);
  }

  private void bind(int unit, Texture texture) {
    if (textures[unit] != texture) {
      textures[unit] = texture;
      GLES20.glActiveTexture(GLES20.GL_TEXTURE0 + unit);
      GLES20.glBindTexture(texture.spec().kind().target, texture.name());
    }
  }

  private void detach(int location) {
    if ((attributes >> location & 1) != 0) {
      attributes &= ~(1 << location);
      GLES20.glDisableVertexAttribArray(location);
      GLES31.glBindVertexBuffer(location, 0, 0, 0);
    }
  }

  private static void enable(int capability, boolean on) {
    if (on) {
      GLES20.glEnable(capability);
    } else {
      GLES20.glDisable(capability);
    }
  }
}
