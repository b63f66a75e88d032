package dev.framewire.server.gl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.opengles.GLES31;

/**
 * A compute shader from one buffer to another, whose work groups are 64 by 1. Its uniforms are part
 * of it, so only one thread uses it.
 */
final class ComputeShader extends GlObject {
  /** The most bytes to bind at once: well within what every device allows a storage block. */
  static final int MAX_RANGE = 32 << 20;

  private static final int GROUP_WIDTH = 64;

  /** No device needs a storage block's offset to be a multiple of more. */
  private static final int ALIGNMENT = 256;

  /** Bytes of a buffer whose length is a multiple of 4. */
  record Range(Buffer buffer, long offset, long length) {}

  private ComputeShader(Gl gl, String source) {
    super(gl, GLES31.glCreateShaderProgramv(GLES31.GL_COMPUTE_SHADER, source), 0);
  }

  static ComputeShader load(Gl gl, String file) {
    String version = gl.features().api() == GlApi.GL ? "#version 430\n" : "#version 310 es\n";
    var kernel = new ComputeShader(gl, version + resource(file));
    if (GLES20.glGetProgrami(kernel.name(), GLES20.GL_LINK_STATUS) == GLES20.GL_FALSE) {
      String log = GLES20.glGetProgramInfoLog(kernel.name());
      kernel.close();
      throw new IllegalStateException(file + ": " + log);
    }
    return kernel;
  }

  static String resource(String file) {
    try (InputStream in = requireNonNull(ComputeShader.class.getResourceAsStream(file))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Runs at least so many columns and rows of invocations. The ranges are at bindings 0 and 1, and
   * the {@code uint} uniforms 0 and 1 say at which byte of the binding each starts.
   *
   * @param values for the {@code uint} uniforms from location 2 on
   */
  void run(Range source, Range destination, int columns, int rows, int... values) {
    GLES20.glUseProgram(name());
    bind(0, source);
    bind(1, destination);
    for (int i = 0; i < values.length; i++) {
      GLES30.glUniform1ui(2 + i, values[i]);
    }
    GLES31.glDispatchCompute((columns + GROUP_WIDTH - 1) / GROUP_WIDTH, rows, 1);
    GLES31.glMemoryBarrier(GLES31.GL_ALL_BARRIER_BITS);
    GLES30.glBindBufferBase(GLES31.GL_SHADER_STORAGE_BUFFER, 0, 0);
    GLES30.glBindBufferBase(GLES31.GL_SHADER_STORAGE_BUFFER, 1, 0);
    GLES20.glUseProgram(0);
  }

  @Override
  void delete(int glName) {
    GLES20.glDeleteProgram(glName);
  }

  private static void bind(int index, Range range) {
    int lead = (int) (range.offset() % ALIGNMENT);
    GLES30.glBindBufferRange(
        GLES31.GL_SHADER_STORAGE_BUFFER,
        index,
        range.buffer().unmappedName(),
        range.offset() - lead,
        (lead + range.length() + 3) / 4 * 4);
    GLES30.glUniform1ui(index, lead);
  }
}
