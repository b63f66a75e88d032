package dev.framewire.server.gl;

import dev.framewire.server.base.Region;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.opengles.GLES31;
import org.lwjgl.opengles.GLES32;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/**
 * Draw calls into one framebuffer. It expects GL's default state and puts that back when it closes,
 * with nothing left bound, so it neither disturbs other tasks nor keeps a deleted object alive.
 */
public final class Pass implements AutoCloseable {
  /** A shader stage reads at most 16 of them, but every device has at least 48 in all. */
  private static final int UNITS = 32;

  private static final int ATTRIBUTES = 16;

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
    /** As {@link #BEHIND}, and writes. */
    PUSH_BACK(GLES20.GL_GREATER, true),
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
    /** Behind what is there, with premultiplied alpha. */
    UNDER,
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
  private boolean sampleShading;
  private int blocks;
  private int storageBlocks;

  /** The floats that each attribute takes from a buffer: 0 for none, and -1 once it is zeroed. */
  private final int[] attributeFloats = new int[ATTRIBUTES];

  /**
   * The vertex buffer bindings. Those with a bit in {@link #staleBindings} are not set in GL yet.
   */
  private final int[] vertexBuffers = new int[ATTRIBUTES];

  private final long[] vertexOffsets = new long[ATTRIBUTES];
  private final int[] vertexStrides = new int[ATTRIBUTES];
  private int staleBindings;
  private @Nullable Buffer indexBuffer;

  Pass(DrawState drawState) {
    this.drawState = drawState;
  }

  public void scissor(Region region) {
    GLES20.glEnable(GLES20.GL_SCISSOR_TEST);
    GLES20.glScissor(region.x(), region.y(), region.width(), region.height());
  }

  /** Sets the depth buffer to its far end. */
  public void clearDepth() {
    clearDepth(1);
  }

  public void clearDepth(float value) {
    depth(Depth.WRITE);
    GLES30.glClearBufferfv(GLES30.GL_DEPTH, 0, new float[] {value});
  }

  /** Zeroes a colour buffer with an unsigned integer format. */
  public void clearIntegers() {
    GLES30.glClearBufferuiv(GLES30.GL_COLOR, 0, new int[4]);
  }

  /** Whether a multisampled target is shaded once a sample, and not once a pixel. Not in ES 3.1. */
  public void sampleShading(boolean wanted) {
    if (wanted != sampleShading) {
      sampleShading = wanted;
      enable(GLES32.GL_SAMPLE_SHADING, wanted);
      GLES32.glMinSampleShading(wanted ? 1 : 0);
    }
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
          wanted == Blend.UNDER ? GLES20.GL_ONE_MINUS_DST_ALPHA : GLES20.GL_ONE,
          switch (wanted) {
            case REPLACE, KEEP -> GLES20.GL_ZERO;
            case OVER -> GLES20.GL_ONE_MINUS_SRC_ALPHA;
            case UNDER, ADD, MAX -> GLES20.GL_ONE;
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

  /** Feeds an attribute with floats from a buffer, one set a vertex. */
  public void attribute(int location, int floats, Buffer buffer, long offset, int stride) {
    format(location, floats, location, 0, false);
    vertexBuffer(location, buffer.unmappedName(), offset, stride);
  }

  /**
   * Feeds consecutive attributes with four floats each, one set an instance. The pass must not use
   * those locations in any other way.
   */
  public void instanceAttributes(int firstLocation, int count, Buffer buffer, long offset) {
    for (int i = 0; i < count; i++) {
      format(firstLocation + i, 4, firstLocation, 16 * i, true);
    }
    vertexBuffer(firstLocation, buffer.unmappedName(), offset, 16 * count);
  }

  /** Feeds an attribute from no buffer, so that it reads (0, 0, 0, 1). */
  public void zero(int location) {
    if (attributeFloats[location] >= 0) {
      detach(location);
      attributeFloats[location] = -1;
      // The value is undefined after a draw that took the attribute from a buffer.
      GLES20.glVertexAttrib4f(location, 0, 0, 0, 1);
    }
  }

  public void draw(Topology topology, int first, int count, int instances) {
    bindVertexBuffers();
    GLES30.glDrawArraysInstanced(topology.mode, first, count, instances);
  }

  /** Draws with unsigned 32-bit indices that start at a byte offset. */
  public void draw(Topology topology, Buffer indices, long offset, int count, int instances) {
    bindVertexBuffers();
    if (indices != indexBuffer) {
      indexBuffer = indices;
      GLES20.glBindBuffer(GLES20.GL_ELEMENT_ARRAY_BUFFER, indices.unmappedName());
    }
    GLES30.glDrawElementsInstanced(topology.mode, count, GLES20.GL_UNSIGNED_INT, offset, instances);
  }

  /**
   * Runs draw calls, and says whether any sample passed the depth test. It waits for the device.
   */
  public boolean anySamplePasses(Runnable draws) {
    int query = GLES30.glGenQueries();
    try {
      GLES30.glBeginQuery(GLES30.GL_ANY_SAMPLES_PASSED, query);
      draws.run();
      GLES30.glEndQuery(GLES30.GL_ANY_SAMPLES_PASSED);
      return GLES30.glGetQueryObjectui(query, GLES30.GL_QUERY_RESULT) != 0;
    } finally {
      GLES30.glDeleteQueries(query);
    }
  }

  /** Binds a range of a buffer to a storage block. Any device takes an offset in steps of 256. */
  public void storage(int binding, Buffer buffer, long offset, long size) {
    storageBlocks |= 1 << binding;
    GLES30.glBindBufferRange(
        GLES31.GL_SHADER_STORAGE_BUFFER, binding, buffer.unmappedName(), offset, size);
  }

  /** Runs a compute program. Later passes may read what it writes as vertex attributes. */
  public void dispatch(int groups) {
    GLES31.glDispatchCompute(groups, 1, 1);
  }

  @Override
  public void close() {
    if (storageBlocks != 0) {
      GLES31.glMemoryBarrier(GLES31.GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT);
    }
    for (int location = 0; location < ATTRIBUTES; location++) {
      detach(location);
    }
    bindVertexBuffers();
    for (int unit = 0; unit < UNITS; unit++) {
      if (textures[unit] != null) {
        GLES20.glActiveTexture(GLES20.GL_TEXTURE0 + unit);
        GLES20.glBindTexture(textures[unit].target(), 0);
        GLES30.glBindSampler(unit, 0);
      }
      if ((blocks >> unit & 1) != 0) {
        GLES30.glBindBufferBase(GLES30.GL_UNIFORM_BUFFER, unit, 0);
      }
      if ((storageBlocks >> unit & 1) != 0) {
        GLES30.glBindBufferBase(GLES31.GL_SHADER_STORAGE_BUFFER, unit, 0);
      }
    }
    GLES20.glActiveTexture(GLES20.GL_TEXTURE0);
    depth(Depth.OFF);
    blend(Blend.REPLACE);
    faces(Cull.NONE, false);
    lineWidth(1);
    sampleShading(false);
    GLES20.glDisable(GLES20.GL_SCISSOR_TEST);
    GLES20.glDisable(GLES20.GL_POLYGON_OFFSET_FILL);
    GLES20.glUseProgram(0);
    GLES20.glBindBuffer(GLES20.GL_ELEMENT_ARRAY_BUFFER, 0);
    drawState.end();
  }

  private void bind(int unit, Texture texture) {
    if (textures[unit] != texture) {
      textures[unit] = texture;
      GLES20.glActiveTexture(GLES20.GL_TEXTURE0 + unit);
      GLES20.glBindTexture(texture.target(), texture.name());
    }
  }

  private void format(int location, int floats, int binding, int offset, boolean perInstance) {
    if (attributeFloats[location] != floats) {
      attributeFloats[location] = floats;
      GLES20.glEnableVertexAttribArray(location);
      GLES31.glVertexAttribFormat(location, floats, GLES20.GL_FLOAT, false, offset);
      GLES31.glVertexAttribBinding(location, binding);
      GLES31.glVertexBindingDivisor(binding, perInstance ? 1 : 0);
    }
  }

  private void vertexBuffer(int binding, int name, long offset, int stride) {
    if (vertexBuffers[binding] != name
        || vertexOffsets[binding] != offset
        || vertexStrides[binding] != stride) {
      vertexBuffers[binding] = name;
      vertexOffsets[binding] = offset;
      vertexStrides[binding] = stride;
      staleBindings |= 1 << binding;
    }
  }

  /** Sets the stale bindings, in one call if the driver has GL_ARB_multi_bind. */
  private void bindVertexBuffers() {
    int end = Integer.SIZE - Integer.numberOfLeadingZeros(staleBindings);
    if (Integer.bitCount(staleBindings) > 1 && drawState.multiBind() != 0) {
      try (MemoryStack stack = MemoryStack.stackPush()) {
        JNI.callPPPV(
            0,
            end,
            MemoryUtil.memAddress(stack.ints(vertexBuffers)),
            MemoryUtil.memAddress(stack.longs(vertexOffsets)),
            MemoryUtil.memAddress(stack.ints(vertexStrides)),
            drawState.multiBind());
      }
    } else {
      for (int i = 0; i < end; i++) {
        if ((staleBindings >> i & 1) != 0) {
          GLES31.glBindVertexBuffer(i, vertexBuffers[i], vertexOffsets[i], vertexStrides[i]);
        }
      }
    }
    staleBindings = 0;
  }

  private void detach(int location) {
    if (attributeFloats[location] > 0) {
      attributeFloats[location] = 0;
      GLES20.glDisableVertexAttribArray(location);
      vertexBuffer(location, 0, 0, 0);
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
