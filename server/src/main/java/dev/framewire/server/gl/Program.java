package dev.framewire.server.gl;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.util.Map;
import java.util.TreeMap;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES31;

/**
 * Linked shaders. Contexts share a program's plain uniforms too, so one that several threads draw
 * with takes its values from uniform blocks, and its bindings from layout qualifiers.
 */
public final class Program extends GlObject {
  /** A guess at what a driver keeps for a program, so that programs count against a budget. */
  private static final long BYTES = 1 << 20;

  private Program(Gl gl) {
    super(gl, GLES20.glCreateProgram(), BYTES);
  }

  /**
   * Compiles and links whole sources.
   *
   * @throws Failure with {@link Reason#INVALID_SHADER} and the driver's log
   */
  public static Program link(Gl gl, String vertexSource, String fragmentSource) {
    return link(
        gl,
        Map.of(GLES20.GL_VERTEX_SHADER, vertexSource, GLES20.GL_FRAGMENT_SHADER, fragmentSource));
  }

  /** As {@link #link}, for a compute shader. */
  public static Program compute(Gl gl, String source) {
    return link(gl, Map.of(GLES31.GL_COMPUTE_SHADER, source));
  }

  private static Program link(Gl gl, Map<Integer, String> stages) {
    var program = new Program(gl);
    try {
      // In a fixed order, as a driver's cache may key on it.
      new TreeMap<>(stages).forEach(program::attach);
      GLES20.glLinkProgram(program.name());
      if (GLES20.glGetProgrami(program.name(), GLES20.GL_LINK_STATUS) == GLES20.GL_FALSE) {
        throw new Failure(
            Reason.INVALID_SHADER, GLES20.glGetProgramInfoLog(program.name()).strip());
      }
      return program;
    } catch (Failure e) {
      program.close();
      throw e;
    }
  }

  public void use() {
    GLES20.glUseProgram(name());
  }

  @Override
  void delete(int glName) {
    GLES20.glDeleteProgram(glName);
  }

  private void attach(int stage, String source) {
    int shader = GLES20.glCreateShader(stage);
    try {
      GLES20.glShaderSource(shader, source);
      GLES20.glCompileShader(shader);
      if (GLES20.glGetShaderi(shader, GLES20.GL_COMPILE_STATUS) == GLES20.GL_FALSE) {
        throw new Failure(Reason.INVALID_SHADER, GLES20.glGetShaderInfoLog(shader).strip());
      }
      GLES20.glAttachShader(name(), shader);
    } finally {
      GLES20.glDeleteShader(shader);
    }
  }
}
