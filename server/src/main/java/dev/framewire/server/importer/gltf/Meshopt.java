package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Json;
import java.nio.ByteBuffer;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;

/**
 * Decompresses a buffer view with meshoptimizer. Its decoders are made for untrusted bytes, but
 * take their other arguments on trust, so those are checked here.
 */
final class Meshopt {
  private Meshopt() {}

  static ByteBuffer decode(Json view, ByteBuffer compressed, Budget budget) {
    long count = view.get("count").count();
    long stride = view.get("byteStride").count();
    String mode = view.get("mode").text("");
    boolean attributes = mode.equals("ATTRIBUTES");
    if (!attributes && !mode.equals("TRIANGLES") && !mode.equals("INDICES")) {
      throw view.get("mode").wrong("ATTRIBUTES, TRIANGLES or INDICES");
    }
    if (attributes ? stride == 0 || stride > 256 || stride % 4 != 0 : stride != 2 && stride != 4) {
      throw view.get("byteStride").wrong(attributes ? "a multiple of 4, up to 256" : "2 or 4");
    }
    if (count == 0 || (mode.equals("TRIANGLES") && count % 3 != 0)) {
      throw view.get("count").wrong("1 or more whole elements");
    }
    ByteBuffer out = budget.bytes(Counts.multiply(count, stride));
    int status =
        switch (mode) {
          case "ATTRIBUTES" ->
              MeshOptimizer.meshopt_decodeVertexBuffer(out, count, stride, compressed);
          case "TRIANGLES" ->
              MeshOptimizer.meshopt_decodeIndexBuffer(out, count, stride, compressed);
          default -> MeshOptimizer.meshopt_decodeIndexSequence(out, count, stride, compressed);
        };
    if (status != 0) {
      throw BadModel.because(view.path() + " holds corrupt meshopt data");
    }
    if (attributes) {
      filter(view.get("filter"), out, count, stride);
    }
    return out;
  }

  private static void filter(Json filter, ByteBuffer data, long count, long stride) {
    String name = filter.text("NONE");
    boolean fourComponents = stride == 4 || stride == 8;
    if (name.equals("OCTAHEDRAL") && fourComponents) {
      MeshOptimizer.meshopt_decodeFilterOct(data, count, stride);
    } else if (name.equals("COLOR") && fourComponents) {
      MeshOptimizer.meshopt_decodeFilterColor(data, count, stride);
    } else if (name.equals("QUATERNION") && stride == 8) {
      MeshOptimizer.meshopt_decodeFilterQuat(data, count, stride);
    } else if (name.equals("EXPONENTIAL")) {
      MeshOptimizer.meshopt_decodeFilterExp(data, count, stride);
    } else if (!name.equals("NONE")) {
      throw filter.wrong("a filter for a stride of " + stride);
    }
  }
}
