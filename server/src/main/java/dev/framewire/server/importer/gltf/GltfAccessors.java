package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.io.NumberType;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads accessors into arrays, each once. The methods take the JSON value that holds an accessor's
 * index, and the arrays are shared.
 */
final class GltfAccessors {
  private static final List<String> TYPES = List.of("SCALAR", "VEC2", "VEC3", "VEC4");

  /** Elements whose every byte is known to lie in {@code data}. */
  private record Elements(ByteBuffer data, NumberType type, int count, int width, int stride) {
    double get(int element, int component) {
      return type.read(data, element * stride + component * type.bytes);
    }

    boolean isPacked() {
      return stride == width * type.bytes;
    }
  }

  private final Json accessors;
  private final GltfBuffers buffers;
  private final Budget budget;
  private final Map<Integer, float[]> floats = new HashMap<>();
  private final Map<Integer, int[]> indices = new HashMap<>();

  GltfAccessors(Json gltf, GltfBuffers buffers, Budget budget) {
    this.accessors = gltf.get("accessors");
    this.buffers = buffers;
    this.budget = budget;
  }

  long count(Json reference) {
    return accessors.at(reference).get("count").count();
  }

  /** The number of components in an element. */
  int width(Json reference) {
    Json type = accessors.at(reference).get("type");
    int width = type.text("").equals("MAT4") ? 16 : TYPES.indexOf(type.text("")) + 1;
    if (width == 0) {
      throw type.wrong("SCALAR, VEC2, VEC3, VEC4 or MAT4");
    }
    return width;
  }

  static String typeName(int width) {
    return width == 16 ? "MAT4" : TYPES.get(width - 1);
  }

  void requireWidth(Json reference, int width) {
    if (width(reference) != width) {
      throw accessors.at(reference).get("type").wrong(typeName(width) + " for " + reference.path());
    }
  }

  /** What stands for 1 in a normalised accessor; 1 in any other. */
  double one(Json reference) {
    Json accessor = accessors.at(reference);
    return accessor.get("normalized").isTrue() ? type(accessor).one : 1;
  }

  /** What stands for 1 where integers can only be meant as fractions, as in colours. */
  double impliedOne(Json reference) {
    return type(accessors.at(reference)).one / one(reference);
  }

  float[] floats(Json reference, int width) {
    requireWidth(reference, width);
    return floats.computeIfAbsent(
        reference.index(accessors.size()), index -> readFloats(reference, width));
  }

  int[] indices(Json reference) {
    requireWidth(reference, 1);
    return indices.computeIfAbsent(
        reference.index(accessors.size()), index -> readIndices(accessors.at(index)));
  }

  private float[] readFloats(Json reference, int width) {
    Json accessor = accessors.at(reference);
    Elements dense = dense(accessor, width);
    float[] values = budget.floats(Counts.multiply(count(reference), width));
    double one = one(reference);
    if (dense != null && dense.type == NumberType.FLOAT && dense.isPacked()) {
      dense.data.asFloatBuffer().get(values);
    } else if (dense != null) {
      for (int i = 0; i < dense.count; i++) {
        copy(dense, i, one, values, i);
      }
    }
    sparse(accessor, width, (from, i, target) -> copy(from, i, one, values, target));
    return values;
  }

  private static void copy(Elements from, int element, double one, float[] to, int target) {
    for (int c = 0; c < from.width; c++) {
      double value = from.get(element, c);
      to[target * from.width + c] = (float) (one == 1 ? value : Math.max(-1, value / one));
    }
  }

  private int[] readIndices(Json accessor) {
    if (!type(accessor).isInteger()) {
      throw accessor.get("componentType").wrong("an integer type for indices");
    }
    Elements dense = dense(accessor, 1);
    int[] values = budget.ints(accessor.get("count").count());
    if (dense != null && dense.type.bytes == Integer.BYTES && dense.isPacked()) {
      dense.data.asIntBuffer().get(values);
    } else if (dense != null) {
      for (int i = 0; i < values.length; i++) {
        values[i] = (int) dense.get(i, 0);
      }
    }
    sparse(accessor, 1, (from, i, target) -> values[target] = (int) from.get(i, 0));
    return values;
  }

  private interface Substitution {
    void apply(Elements from, int element, int target);
  }

  private void sparse(Json accessor, int width, Substitution substitution) {
    Json sparse = accessor.get("sparse");
    if (!sparse.exists()) {
      return;
    }
    long size = accessor.get("count").count();
    long count = sparse.get("count").count();
    if (count > size) {
      throw sparse.get("count").wrong("at most the accessor's " + size);
    }
    Elements targets = locate(sparse.get("indices"), type(sparse.get("indices")), count, 1, 0);
    Elements values = locate(sparse.get("values"), type(accessor), count, width, 0);
    for (int i = 0; i < count; i++) {
      long target = (long) targets.get(i, 0);
      if (target < 0 || target >= size) {
        throw BadModel.index(sparse.path() + ".indices", target, size);
      }
      substitution.apply(values, i, (int) target);
    }
  }

  /** Null if the accessor has no view, and so starts as zeros. */
  private @Nullable Elements dense(Json accessor, int width) {
    Json view = accessor.get("bufferView");
    long count = accessor.get("count").count();
    return view.exists()
        ? locate(accessor, type(accessor), count, width, buffers.stride(view))
        : null;
  }

  private Elements locate(Json owner, NumberType type, long count, int width, long viewStride) {
    ByteBuffer view = buffers.view(owner.get("bufferView"));
    long size = (long) width * type.bytes;
    if (viewStride != 0 && viewStride < size) {
      throw BadModel.expected(
          "byteStride for " + owner.path(), viewStride, "at least the element's " + size);
    }
    long stride = viewStride == 0 ? size : viewStride;
    long offset = owner.get("byteOffset").count(0);
    long length = count == 0 ? 0 : Counts.add(Counts.multiply(count - 1, stride), size);
    long end = Counts.add(offset, length);
    if (end > view.limit()) {
      throw BadModel.because(
          "%s is out of range: its %d elements end at byte %d, and its buffer view has %d"
              .formatted(owner.path(), count, end, view.limit()));
    }
    return new Elements(
        Bytes.slice(view, (int) offset, (int) length), type, (int) count, width, (int) stride);
  }

  private static NumberType type(Json owner) {
    Json code = owner.get("componentType");
    long number = code.count();
    if (number < 5120 || number > 5126) {
      throw code.wrong("5120 to 5126");
    }
    // OpenGL numbers its types in the order of ours.
    return NumberType.values()[(int) number - 5120];
  }
}
