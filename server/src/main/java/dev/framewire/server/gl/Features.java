package dev.framewire.server.gl;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/**
 * What a context can do, read once. The same for every context of a share group.
 *
 * @param version 10 x major + minor: 45 for GL 4.5, 32 for ES 3.2
 * @param gpuPolicy true if the renderer is to make a GPU's choices: on a GPU, and on any device
 *     under {@code --gpu-policy}
 * @param maxTargetSize the longest side of a framebuffer and a viewport
 */
public record Features(
    GlApi api,
    int version,
    String renderer,
    String driver,
    boolean gpuPolicy,
    Set<String> extensions,
    int maxTextureSize,
    int max3dTextureSize,
    int maxCubeSize,
    int maxLayers,
    int maxTargetSize,
    int uniformAlignment) {

  static Features query(GlApi api, boolean hardware, boolean forceGpuPolicy, Driver driver) {
    Set<String> extensions =
        IntStream.range(0, GLES20.glGetInteger(GLES30.GL_NUM_EXTENSIONS))
            .mapToObj(i -> String.valueOf(GLES30.glGetStringi(GLES20.GL_EXTENSIONS, i)))
            .filter(driver::offers)
            .collect(Collectors.toUnmodifiableSet());
    String renderer = String.valueOf(GLES20.glGetString(GLES20.GL_RENDERER));
    String glVersion = String.valueOf(GLES20.glGetString(GLES20.GL_VERSION));
    int[] viewport = new int[2];
    GLES20.glGetIntegerv(GLES20.GL_MAX_VIEWPORT_DIMS, viewport);
    int textureSize = GLES20.glGetInteger(GLES20.GL_MAX_TEXTURE_SIZE);
    int targetSize =
        Math.min(
            Math.min(viewport[0], viewport[1]),
            Math.min(textureSize, GLES20.glGetInteger(GLES20.GL_MAX_RENDERBUFFER_SIZE)));
    return new Features(
        api,
        10 * GLES20.glGetInteger(GLES30.GL_MAJOR_VERSION)
            + GLES20.glGetInteger(GLES30.GL_MINOR_VERSION),
        renderer,
        glVersion,
        forceGpuPolicy || (hardware && !Quirk.RUNS_ON_CPU.affects(renderer, glVersion)),
        extensions,
        textureSize,
        GLES20.glGetInteger(GLES30.GL_MAX_3D_TEXTURE_SIZE),
        GLES20.glGetInteger(GLES20.GL_MAX_CUBE_MAP_TEXTURE_SIZE),
        GLES20.glGetInteger(GLES30.GL_MAX_ARRAY_TEXTURE_LAYERS),
        targetSize,
        GLES20.glGetInteger(GLES30.GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT));
  }

  /** False for a rasteriser on the CPU. For reports: tuning asks {@link #gpuPolicy}. */
  public boolean hardware() {
    return gpuPolicy && !has(Quirk.RUNS_ON_CPU);
  }

  boolean has(Quirk quirk) {
    return quirk.affects(renderer, driver);
  }

  /** False if textures of this format must not be used, whatever the extensions say. */
  boolean isSafe(TextureFormat format) {
    boolean smallBlocks = format.name().startsWith("BC") && format.blockBytes() == 8;
    return !(smallBlocks && has(Quirk.SMALL_BLOCK_UPLOAD_CRASH));
  }

  /** True if any of the extensions is there. Names start with {@code GL_}. */
  public boolean has(String... anyOf) {
    for (String extension : anyOf) {
      if (extensions.contains(extension)) {
        return true;
      }
    }
    return false;
  }

  /** True if a buffer can stay mapped while GL uses it. */
  public boolean persistentMapping() {
    return has("GL_ARB_buffer_storage", "GL_EXT_buffer_storage");
  }
}
