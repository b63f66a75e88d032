package dev.framewire.server.gl;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.opengles.GLES31;
import org.lwjgl.system.MemoryStack;

/**
 * A client's fragment shader, linked to run over a whole image. It may read nothing but its plain
 * uniforms and the textures that each run binds: a block or an image would reach whatever another
 * client's work has left bound to the context.
 */
public final class ClientShader implements AutoCloseable {
  private static final Pattern VERSION =
      Pattern.compile("^[ \\t]*#[ \\t]*version[ \\t]+(\\d{3})([ \\t]+es)?", Pattern.MULTILINE);

  private static final String PRELUDE =
      """
      #version 300 es
      precision highp float;
      precision highp int;
      precision highp sampler2D;
      precision highp sampler2DArray;
      precision highp sampler3D;
      precision highp samplerCube;
      #line 1
      """;

  private static final Map<Integer, Texture.Kind> SAMPLERS =
      Map.of(
          GLES20.GL_SAMPLER_2D, Texture.Kind.TEXTURE_2D,
          GLES30.GL_SAMPLER_2D_ARRAY, Texture.Kind.ARRAY,
          GLES30.GL_SAMPLER_3D, Texture.Kind.TEXTURE_3D,
          GLES20.GL_SAMPLER_CUBE, Texture.Kind.CUBE);

  /** An active sampler, which has a texture unit to itself. */
  public record Sampler(Texture.Kind kind, int location, int unit) {}

  private final Program program;
  private final Map<String, Uniform> uniforms = new HashMap<>();
  private final Map<String, Sampler> samplers = new TreeMap<>();

  private ClientShader(Program program) {
    this.program = program;
  }

  /**
   * Compiles on any context of the share group.
   *
   * @throws Failure with {@link Reason#INVALID_SHADER}; line numbers are those of the source
   */
  public static ClientShader compile(Gl gl, String source) {
    String fragment = VERSION.matcher(source).find() ? source : PRELUDE + source;
    String vertex = versionOf(fragment) + "\n" + ComputeShader.resource("cover.vert");
    var shader = new ClientShader(Program.link(gl, vertex, fragment));
    try {
      shader.checkInterface();
      shader.findUniforms();
      return shader;
    } catch (Failure e) {
      shader.close();
      throw e;
    }
  }

  /** By name, which for an array has no {@code [0]}. Any thread may ask. */
  public Map<String, Uniform> uniforms() {
    return Collections.unmodifiableMap(uniforms);
  }

  /** By name. An array's elements are {@code name[0]} and so on. Any thread may ask. */
  public Map<String, Sampler> samplers() {
    return Collections.unmodifiableMap(samplers);
  }

  public long bytes() {
    return program.bytes();
  }

  @Override
  public void close() {
    program.close();
  }

  void use() {
    program.use();
  }

  /** Both stages need the same version. */
  private static String versionOf(String fragment) {
    MatchResult version = VERSION.matcher(fragment).results().findFirst().orElseThrow();
    if (Integer.parseInt(version.group(1)) < 140) {
      throw refuse("#version", version.group(1), "300 es or later, or 140 or later");
    }
    return version.group();
  }

  private void checkInterface() {
    if (active(GLES31.GL_UNIFORM_BLOCK) + active(GLES31.GL_SHADER_STORAGE_BLOCK) > 0) {
      throw refuse("source", "has an interface block", "plain uniforms and float samplers");
    }
    int[] output = new int[2];
    if (active(GLES31.GL_PROGRAM_OUTPUT) == 1) {
      int[] wanted = {GLES31.GL_TYPE, GLES31.GL_LOCATION};
      GLES31.glGetProgramResourceiv(
          program.name(), GLES31.GL_PROGRAM_OUTPUT, 0, wanted, new int[1], output);
    }
    if (output[0] != GLES20.GL_FLOAT_VEC4 || output[1] > 0) {
      throw refuse("source", "has other outputs", "one `out vec4`, at location 0");
    }
  }

  private int active(int programInterface) {
    return GLES31.glGetProgramInterfacei(
        program.name(), programInterface, GLES31.GL_ACTIVE_RESOURCES);
  }

  private void findUniforms() {
    int count = active(GLES31.GL_UNIFORM);
    try (MemoryStack stack = MemoryStack.stackPush()) {
      IntBuffer size = stack.mallocInt(1);
      IntBuffer type = stack.mallocInt(1);
      for (int i = 0; i < count; i++) {
        String name = GLES20.glGetActiveUniform(program.name(), i, size, type);
        if (!name.startsWith("gl_")) {
          addUniform(name, type.get(0), size.get(0));
        }
      }
    }
  }

  private void addUniform(String name, int glType, int size) {
    boolean array = name.endsWith("[0]");
    String stem = array ? name.substring(0, name.length() - 3) : name;
    Texture.Kind kind = SAMPLERS.get(glType);
    if (kind != null) {
      for (int i = 0; i < size; i++) {
        String element = array ? stem + "[" + i + "]" : name;
        samplers.put(element, new Sampler(kind, locate(element), samplers.size()));
      }
      return;
    }
    Uniform.Type type =
        Arrays.stream(Uniform.Type.values())
            .filter(candidate -> candidate.glType == glType)
            .findFirst()
            .orElseThrow(
                () ->
                    refuse(
                        "uniform",
                        Text.quote(stem),
                        "a float, int, uint or bool type, or a 2D, array, 3D or cube sampler"));
    uniforms.put(stem, new Uniform(locate(name), type, array, size));
  }

  private int locate(String name) {
    return GLES20.glGetUniformLocation(program.name(), name);
  }

  private static Failure refuse(String field, String value, String expected) {
    return Failure.expected(Reason.INVALID_SHADER, field, value, expected);
  }
}
