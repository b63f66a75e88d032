package dev.framewire.server.gl;

import java.util.Arrays;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/**
 * One of a client shader's active uniforms.
 *
 * @param count the active elements of an array, and otherwise 1
 */
public record Uniform(int location, Type type, boolean array, int count) {
  /** What a value is made of. */
  public enum Scalar {
    FLOAT,
    INT,
    UINT
  }

  /** The types that a client's shader may have. A bool is set as an int. */
  public enum Type {
    FLOAT(GLES20.GL_FLOAT, Scalar.FLOAT, 1),
    VEC2(GLES20.GL_FLOAT_VEC2, Scalar.FLOAT, 2),
    VEC3(GLES20.GL_FLOAT_VEC3, Scalar.FLOAT, 3),
    VEC4(GLES20.GL_FLOAT_VEC4, Scalar.FLOAT, 4),
    MAT2(GLES20.GL_FLOAT_MAT2, Scalar.FLOAT, 4),
    MAT3(GLES20.GL_FLOAT_MAT3, Scalar.FLOAT, 9),
    MAT4(GLES20.GL_FLOAT_MAT4, Scalar.FLOAT, 16),
    MAT2X3(GLES30.GL_FLOAT_MAT2x3, Scalar.FLOAT, 6),
    MAT2X4(GLES30.GL_FLOAT_MAT2x4, Scalar.FLOAT, 8),
    MAT3X2(GLES30.GL_FLOAT_MAT3x2, Scalar.FLOAT, 6),
    MAT3X4(GLES30.GL_FLOAT_MAT3x4, Scalar.FLOAT, 12),
    MAT4X2(GLES30.GL_FLOAT_MAT4x2, Scalar.FLOAT, 8),
    MAT4X3(GLES30.GL_FLOAT_MAT4x3, Scalar.FLOAT, 12),
    INT(GLES20.GL_INT, Scalar.INT, 1),
    IVEC2(GLES20.GL_INT_VEC2, Scalar.INT, 2),
    IVEC3(GLES20.GL_INT_VEC3, Scalar.INT, 3),
    IVEC4(GLES20.GL_INT_VEC4, Scalar.INT, 4),
    BOOL(GLES20.GL_BOOL, Scalar.INT, 1),
    BVEC2(GLES20.GL_BOOL_VEC2, Scalar.INT, 2),
    BVEC3(GLES20.GL_BOOL_VEC3, Scalar.INT, 3),
    BVEC4(GLES20.GL_BOOL_VEC4, Scalar.INT, 4),
    UINT(GLES20.GL_UNSIGNED_INT, Scalar.UINT, 1),
    UVEC2(GLES30.GL_UNSIGNED_INT_VEC2, Scalar.UINT, 2),
    UVEC3(GLES30.GL_UNSIGNED_INT_VEC3, Scalar.UINT, 3),
    UVEC4(GLES30.GL_UNSIGNED_INT_VEC4, Scalar.UINT, 4);

    final int glType;
    private final Scalar scalar;
    private final int components;

    Type(int glType, Scalar scalar, int components) {
      this.glType = glType;
      this.scalar = scalar;
      this.components = components;
    }

    public int components() {
      return components;
    }
  }

  /** Sets whole elements from the first on, in the program that is in use. */
  void set(double[] values) {
    // A compiler drops the unused end of an array.
    int length = Math.min(values.length, count * type.components);
    if (type.scalar == Scalar.FLOAT) {
      float[] floats = new float[length];
      for (int i = 0; i < length; i++) {
        floats[i] = (float) values[i];
      }
      setFloats(floats);
    } else {
      setInts(Arrays.stream(values, 0, length).mapToInt(value -> (int) (long) value).toArray());
    }
  }

  private void setFloats(float[] values) {
    switch (type) {
      case FLOAT -> GLES20.glUniform1fv(location, values);
      case VEC2 -> GLES20.glUniform2fv(location, values);
      case VEC3 -> GLES20.glUniform3fv(location, values);
      case VEC4 -> GLES20.glUniform4fv(location, values);
      case MAT2 -> GLES20.glUniformMatrix2fv(location, false, values);
      case MAT3 -> GLES20.glUniformMatrix3fv(location, false, values);
      case MAT4 -> GLES20.glUniformMatrix4fv(location, false, values);
      case MAT2X3 -> GLES30.glUniformMatrix2x3fv(location, false, values);
      case MAT2X4 -> GLES30.glUniformMatrix2x4fv(location, false, values);
      case MAT3X2 -> GLES30.glUniformMatrix3x2fv(location, false, values);
      case MAT3X4 -> GLES30.glUniformMatrix3x4fv(location, false, values);
      case MAT4X2 -> GLES30.glUniformMatrix4x2fv(location, false, values);
      default -> GLES30.glUniformMatrix4x3fv(location, false, values);
    }
  }

  private void setInts(int[] values) {
    switch (type) {
      case INT, BOOL -> GLES20.glUniform1iv(location, values);
      case IVEC2, BVEC2 -> GLES20.glUniform2iv(location, values);
      case IVEC3, BVEC3 -> GLES20.glUniform3iv(location, values);
      case IVEC4, BVEC4 -> GLES20.glUniform4iv(location, values);
      case UINT -> GLES30.glUniform1uiv(location, values);
      case UVEC2 -> GLES30.glUniform2uiv(location, values);
      case UVEC3 -> GLES30.glUniform3uiv(location, values);
      default -> GLES30.glUniform4uiv(location, values);
    }
  }
}
