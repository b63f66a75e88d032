package dev.framewire.server.render.pass;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.transfer.Upload;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import org.jspecify.annotations.Nullable;

/**
 * All that deform.comp reads of a primitive, in one device buffer. Each vertex has its position,
 * normal and tangent, a joint and a weight for each influence, and then each morph target's shifts.
 * So any run of vertices is one range, and no device limits the joints, influences or targets.
 */
record DeformationSource(Object owner, Primitive primitive) implements Resource<Buffer> {
  /** Position, normal and tangent. */
  static final int VERTEX_FLOATS = 10;

  static DeformationSource of(ModelShape shape) {
    return new DeformationSource(shape.owner(), shape.primitive());
  }

  int influences() {
    return primitive.influences() == null ? 0 : primitive.influences().perVertex();
  }

  /** How many of position, normal and tangent it holds for each target. */
  int targetParts() {
    return primitive.targets().stream()
        .mapToInt(target -> target.tangents() != null ? 3 : target.normals() != null ? 2 : 1)
        .max()
        .orElse(0);
  }

  /** Where the first target's shifts are in a vertex, in floats. */
  int firstTarget() {
    return VERTEX_FLOATS + 2 * influences();
  }

  /** In floats. */
  int stride() {
    return firstTarget() + 3 * targetParts() * primitive.targets().size();
  }

  @Override
  public long estimatedBytes() {
    return 4L * stride() * primitive.vertexCount();
  }

  @Override
  public Buffer load(Upload upload) {
    return upload.buffer(primitive.vertexCount(), 4 * stride(), this::fill);
  }

  private void fill(int first, int count, ByteBuffer destination) {
    FloatBuffer floats = destination.order(ByteOrder.nativeOrder()).asFloatBuffer();
    int parts = targetParts();
    for (int vertex = first; vertex < first + count; vertex++) {
      put(floats, primitive.positions(), vertex, 3);
      put(floats, primitive.normals(), vertex, 3);
      put(floats, primitive.tangents(), vertex, 4);
      if (primitive.influences() != null) {
        putInfluences(floats, primitive.influences(), vertex);
      }
      for (Primitive.MorphTarget target : primitive.targets()) {
        put(floats, target.positions(), vertex, 3);
        put(floats, target.normals(), vertex, parts > 1 ? 3 : 0);
        put(floats, target.tangents(), vertex, parts > 2 ? 3 : 0);
      }
    }
  }

  private static void putInfluences(
      FloatBuffer floats, Primitive.Influences influences, int vertex) {
    int first = vertex * influences.perVertex();
    double total = 0;
    for (int i = first; i < first + influences.perVertex(); i++) {
      total += influences.weights()[i];
    }
    for (int i = first; i < first + influences.perVertex(); i++) {
      // A joint with no weight may be any number, and must not be read.
      float weight = influences.weights()[i];
      floats.put(weight == 0 ? 0 : influences.joints()[i]).put((float) (weight / total));
    }
  }

  private static void put(FloatBuffer floats, float @Nullable [] array, int vertex, int size) {
    for (int i = 0; i < size; i++) {
      floats.put(array == null ? 0 : array[size * vertex + i]);
    }
  }
}
