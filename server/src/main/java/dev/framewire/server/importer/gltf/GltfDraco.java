package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.assimp.DracoDecoder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.process.ChildPool;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers a glTF's Draco primitives, so that one trip to the decoder serves them all. */
final class GltfDraco {
  private static final Pattern USED =
      Pattern.compile("POSITION|NORMAL|TANGENT|COLOR_0|(TEXCOORD|JOINTS|WEIGHTS)_[0-9]");

  /** All that decides a primitive's arrays, so that primitives that agree in it share them. */
  private record Key(long view, long indices, Map<String, List<Long>> attributes) {}

  private record Result(int[] indices, Map<String, float[]> attributes) {}

  private final GltfAccessors accessors;
  private final GltfBuffers buffers;
  private final Budget budget;
  private final Map<Key, Json> pending = new LinkedHashMap<>();
  private final Map<Key, Result> decoded = new HashMap<>();

  GltfDraco(GltfAccessors accessors, GltfBuffers buffers, Budget budget) {
    this.accessors = accessors;
    this.buffers = buffers;
    this.budget = budget;
  }

  /** Notes a primitive, if it is compressed. */
  void add(Json primitive) {
    if (primitive.extension(GltfExtensions.DRACO).exists()) {
      pending.putIfAbsent(key(primitive), primitive);
    }
  }

  private static Key key(Json primitive) {
    Json extension = primitive.extension(GltfExtensions.DRACO);
    var attributes = new TreeMap<String, List<Long>>();
    for (String name : extension.get("attributes").keys()) {
      Json accessor = primitive.get("attributes").get(name);
      if (accessor.exists() && USED.matcher(name).matches()) {
        attributes.put(
            name, List.of(extension.get("attributes").get(name).count(), accessor.count()));
      }
    }
    return new Key(
        extension.get("bufferView").count(), primitive.get("indices").count(-1), attributes);
  }

  void decode(ChildPool children, Warnings warnings) {
    if (pending.isEmpty()) {
      return;
    }
    var streams = new ArrayList<DracoDecoder.Encoded>();
    pending.forEach((key, primitive) -> streams.add(describe(key, primitive)));
    Iterator<DracoDecoder.Decoded> results =
        children.call(new DracoDecoder(streams), budget).streams().iterator();
    pending.forEach(
        (key, primitive) -> {
          DracoDecoder.Decoded result = results.next();
          var attributes = new HashMap<String, float[]>();
          for (String name : key.attributes.keySet()) {
            float[] values = result.attributes().get(attributes.size());
            normalize(values, accessors.one(primitive.get("attributes").get(name)));
            attributes.put(name, values);
          }
          float[] positions = attributes.get("POSITION");
          if ((positions != null
                  && positions.length / 3 != accessors.count(GltfMeshes.position(primitive)))
              || (key.indices >= 0
                  && result.indices().length != accessors.count(primitive.get("indices")))) {
            warnings.add(
                Warnings.Code.INVALID_GEOMETRY,
                "some accessors' counts differ from their Draco data; the data's own are used");
          }
          decoded.put(key, new Result(result.indices(), attributes));
        });
  }

  private DracoDecoder.Encoded describe(Key key, Json primitive) {
    Json extension = primitive.extension(GltfExtensions.DRACO);
    long vertices = accessors.count(GltfMeshes.position(primitive));
    long corners = key.indices < 0 ? 0 : accessors.count(primitive.get("indices"));
    // The arrays are charged when they arrive; this refuses a false count before any work.
    budget.reserve(Counts.add(Counts.multiply(vertices, 3), corners), Integer.BYTES);
    budget.release(vertices * 3 + corners, Integer.BYTES);
    var attributes = new ArrayList<DracoDecoder.Attribute>();
    for (String name : key.attributes.keySet()) {
      int width = accessors.width(primitive.get("attributes").get(name));
      if (width > 4) {
        throw primitive.get("attributes").get(name).wrong("an accessor of vectors");
      }
      int id = extension.get("attributes").get(name).index(Integer.MAX_VALUE);
      attributes.add(new DracoDecoder.Attribute(id, width));
    }
    return new DracoDecoder.Encoded(
        buffers.view(extension.get("bufferView")), (int) vertices, (int) corners, attributes);
  }

  /** Draco scales integers to fractions only if the encoder marked them so, and not all do. */
  private static void normalize(float[] values, double one) {
    boolean raw = false;
    for (int i = 0; one != 1 && !raw && i < values.length; i++) {
      raw = Math.abs(values[i]) > 1.5f;
    }
    for (int i = 0; raw && i < values.length; i++) {
      values[i] = (float) Math.max(-1, values[i] / one);
    }
  }

  /** Null if the attribute is not compressed. */
  float @Nullable [] attribute(Json primitive, String name) {
    Result arrays = find(primitive);
    return arrays == null ? null : arrays.attributes.get(name);
  }

  /** Null if the primitive has no compressed triangles. */
  int @Nullable [] indices(Json primitive) {
    Result arrays = find(primitive);
    return arrays == null || arrays.indices.length == 0 ? null : arrays.indices;
  }

  private @Nullable Result find(Json primitive) {
    return primitive.extension(GltfExtensions.DRACO).exists() ? decoded.get(key(primitive)) : null;
  }
}
