package dev.framewire.server.importer.assimp;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.IntList;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.assimp.AIFace;
import org.lwjgl.assimp.AIMatrix4x4;
import org.lwjgl.assimp.AIMesh;
import org.lwjgl.assimp.AIPropertyStore;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIString;
import org.lwjgl.assimp.Assimp;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.StructBuffer;

/**
 * One run of Assimp, whose file system holds a single file in memory. Only for an importer process,
 * and for one thread.
 */
final class AssimpImport implements AutoCloseable {
  private final AIScene scene;
  private final String what;
  private boolean released;

  /**
   * Imports.
   *
   * @param extension chooses Assimp's reader
   * @param what names the content in errors
   */
  AssimpImport(ByteBuffer bytes, String extension, Map<String, Integer> settings, String what) {
    String name = "model." + extension;
    AIPropertyStore store = requireNonNull(Assimp.aiCreatePropertyStore());
    settings.forEach((key, value) -> Assimp.aiSetImportPropertyInteger(store, key, value));
    OneFile.serve(name, bytes);
    AIScene imported = Assimp.aiImportFileExWithProperties(name, 0, OneFile.SYSTEM, store);
    Assimp.aiReleasePropertyStore(store);
    this.what = what;
    if (imported == null) {
      throw lastError(what);
    }
    scene = imported;
  }

  /** Runs some of Assimp's post-processing steps. */
  void process(int steps) {
    // Assimp frees the scene itself when a step fails.
    released = Assimp.aiApplyPostProcessing(scene, steps) == null;
    if (released) {
      throw lastError(what);
    }
  }

  private static Failure lastError(String what) {
    String error = String.valueOf(Assimp.aiGetErrorString());
    if (error.contains("bad_alloc")) {
      return new Failure(Reason.LIMIT_EXCEEDED, what + " needs more memory than there is");
    }
    return BadModel.because(what + " cannot be read: " + Text.clean(error.trim()));
  }

  /** Valid until this is closed. */
  AIScene scene() {
    return scene;
  }

  @Override
  public void close() {
    if (!released) {
      Assimp.aiReleaseImport(scene);
    }
  }

  static <T> List<T> list(@Nullable PointerBuffer pointers, LongFunction<T> wrap) {
    var items = new ArrayList<T>();
    for (int i = 0; pointers != null && i < pointers.limit(); i++) {
      items.add(wrap.apply(pointers.get(i)));
    }
    return items;
  }

  static String text(AIString string) {
    return Encodings.decode(Bytes.copy(string.data(), 0, string.length()));
  }

  /** The first {@code width} floats of each item of a native array. */
  static float[] floats(StructBuffer<?, ?> items, int width, Budget budget) {
    float[] values = budget.floats((long) items.limit() * width);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          MemoryUtil.memGetFloat(items.address(i / width) + (long) (i % width) * Float.BYTES);
    }
    return values;
  }

  /** Column-major, where Assimp's are row-major. */
  static double[] matrix(AIMatrix4x4 matrix) {
    var elements = new double[16];
    for (int i = 0; i < elements.length; i++) {
      elements[i] = MemoryUtil.memGetFloat(matrix.address() + (i % 4 * 4L + i / 4) * Float.BYTES);
    }
    return elements;
  }

  /** The indices of the faces that have this many corners. */
  static int[] indices(AIMesh mesh, int corners, Budget budget) {
    var indices = new IntList(budget);
    AIFace.Buffer faces = mesh.mFaces();
    for (int i = 0; i < mesh.mNumFaces(); i++) {
      long face = faces.address(i);
      long list = MemoryUtil.memGetAddress(face + AIFace.MINDICES);
      for (int c = 0; c < corners && AIFace.nmNumIndices(face) == corners; c++) {
        indices.add(MemoryUtil.memGetInt(list + (long) c * Integer.BYTES));
      }
    }
    return indices.toArray();
  }
}
