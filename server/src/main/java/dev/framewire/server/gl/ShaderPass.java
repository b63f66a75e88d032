package dev.framewire.server.gl;

import java.util.Map;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/**
 * Runs client shaders over images of textures. It belongs to the context that made it, and like a
 * {@link Pass} it expects and leaves GL's default state.
 */
public final class ShaderPass implements AutoCloseable {

  /** The values for one run. There is a texture of the right kind for every sampler. */
  public record Inputs(
      Map<Uniform, double[]> values, Map<ClientShader.Sampler, Texture> textures) {}

  private final Features features;
  private final ImageTarget target;
  private final int noAttributes = GLES30.glGenVertexArrays();

  public ShaderPass(Gl gl) {
    features = gl.features();
    target = new ImageTarget(gl);
  }

  /** Shades every texel of one image. The texture is renderable, and is not among the inputs. */
  public void run(ClientShader shader, Inputs inputs, Texture texture, int level, int layer) {
    shader.use();
    inputs.values().forEach(Uniform::set);
    inputs.textures().forEach(this::bind);
    GLES20.glViewport(0, 0, texture.spec().width(level), texture.spec().height(level));
    GLES30.glBindVertexArray(noAttributes);
    target.on(texture, level, layer, () -> GLES20.glDrawArrays(GLES20.GL_TRIANGLES, 0, 3));
    GLES30.glBindVertexArray(0);
    for (ClientShader.Sampler sampler : inputs.textures().keySet()) {
      GLES20.glActiveTexture(GLES20.GL_TEXTURE0 + sampler.unit());
      GLES20.glBindTexture(sampler.kind().target, 0);
    }
    GLES20.glActiveTexture(GLES20.GL_TEXTURE0);
    GLES20.glUseProgram(0);
  }

  @Override
  public void close() {
    target.close();
    GLES30.glDeleteVertexArrays(noAttributes);
  }

  private void bind(ClientShader.Sampler sampler, Texture texture) {
    int kind = sampler.kind().target;
    boolean linear = texture.spec().format().isFilterable(features);
    GLES20.glUniform1i(sampler.location(), sampler.unit());
    GLES20.glActiveTexture(GLES20.GL_TEXTURE0 + sampler.unit());
    GLES20.glBindTexture(kind, texture.name());
    GLES20.glTexParameteri(
        kind,
        GLES20.GL_TEXTURE_MIN_FILTER,
        linear ? GLES20.GL_LINEAR_MIPMAP_LINEAR : GLES20.GL_NEAREST_MIPMAP_NEAREST);
    GLES20.glTexParameteri(
        kind, GLES20.GL_TEXTURE_MAG_FILTER, linear ? GLES20.GL_LINEAR : GLES20.GL_NEAREST);
    GLES20.glTexParameteri(kind, GLES20.GL_TEXTURE_WRAP_S, GLES20.GL_CLAMP_TO_EDGE);
    GLES20.glTexParameteri(kind, GLES20.GL_TEXTURE_WRAP_T, GLES20.GL_CLAMP_TO_EDGE);
    GLES20.glTexParameteri(kind, GLES30.GL_TEXTURE_WRAP_R, GLES20.GL_CLAMP_TO_EDGE);
  }
}
