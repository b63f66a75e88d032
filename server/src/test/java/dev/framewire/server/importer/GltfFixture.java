package dev.framewire.server.importer;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.server.scene.Scene;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/** Builds a glTF, starting from one node with one triangle in accessor 0. */
final class GltfFixture {
  static final int FLOAT = 5126;

  private final JsonObject root =
      JsonParser.parseString(
              """
              {asset: {version: '2.0'}, scenes: [{nodes: [0]}], nodes: [{mesh: 0}],
               meshes: [{primitives: [{attributes: {POSITION: 0}}]}],
               accessors: [], bufferViews: [], buffers: [{}]}
              """)
          .getAsJsonObject();
  private final ByteArrayOutputStream binary = new ByteArrayOutputStream();

  GltfFixture() {
    floats("VEC3", Fixtures.TRIANGLE);
  }

  /** Sets a value by a path such as {@code nodes.0.name}, making the objects on the way. */
  GltfFixture set(String path, Object json) {
    JsonElement at = root;
    String[] keys = path.split("\\.");
    for (int i = 0; i < keys.length; i++) {
      JsonElement value =
          i == keys.length - 1 ? JsonParser.parseString(json.toString()) : new JsonObject();
      if (at instanceof JsonArray array) {
        int index = Integer.parseInt(keys[i]);
        if (index == array.size()) {
          array.add(value);
        } else if (i == keys.length - 1) {
          array.set(index, value);
        }
        at = array.get(index);
      } else {
        if (i == keys.length - 1 || !at.getAsJsonObject().has(keys[i])) {
          at.getAsJsonObject().add(keys[i], value);
        }
        at = at.getAsJsonObject().get(keys[i]);
      }
    }
    return this;
  }

  GltfFixture primitive(String path, Object json) {
    return set("meshes.0.primitives.0." + path, json);
  }

  int view(byte... bytes) {
    int index = root.getAsJsonArray("bufferViews").size();
    set(
        "bufferViews." + index,
        "{buffer: 0, byteOffset: " + binary.size() + ", byteLength: " + bytes.length + "}");
    binary.writeBytes(Arrays.copyOf(bytes, (bytes.length + 3) & ~3));
    set("buffers.0.byteLength", binary.size());
    return index;
  }

  /** Adds an accessor; a view of -1 is none. */
  int accessor(int view, int componentType, String type, long count) {
    int index = root.getAsJsonArray("accessors").size();
    set(
        "accessors." + index,
        "{bufferView: %s, componentType: %d, type: %s, count: %d}"
            .formatted(view < 0 ? null : view, componentType, type, count));
    return index;
  }

  int floats(String type, float... values) {
    int width = type.equals("SCALAR") ? 1 : type.equals("MAT4") ? 16 : type.charAt(3) - '0';
    return accessor(view(Fixtures.floats(values)), FLOAT, type, values.length / width);
  }

  GltfFixture textured(String uri) {
    return set("images", "[{uri: '" + uri + "'}]")
        .set("textures", "[{source: 0}]")
        .set("materials", "[{pbrMetallicRoughness: {baseColorTexture: {index: 0}}}]")
        .primitive("material", 0);
  }

  /** With the buffer as a data URI. */
  String text() {
    String data = Base64.getEncoder().encodeToString(binary.toByteArray());
    return text("data:application/octet-stream;base64," + data);
  }

  String text(String bufferUri) {
    JsonObject copy = root.deepCopy();
    copy.getAsJsonArray("buffers").get(0).getAsJsonObject().addProperty("uri", bufferUri);
    return copy.toString();
  }

  byte[] buffer() {
    return binary.toByteArray();
  }

  byte[] glb() {
    byte[] json = root.toString().getBytes(UTF_8);
    int padded = (json.length + 3) & ~3;
    ByteBuffer out = Fixtures.buffer(28 + padded + binary.size());
    out.put("glTF".getBytes(US_ASCII)).putInt(2).putInt(out.capacity());
    out.putInt(padded).put("JSON".getBytes(US_ASCII)).put(json);
    out.put(" ".repeat(padded - json.length).getBytes(US_ASCII));
    return out.putInt(binary.size()).put("BIN\0".getBytes(US_ASCII)).put(buffer()).array();
  }

  Upload upload() {
    return new Upload("model.glb", glb());
  }

  Scene load() {
    return upload().load();
  }
}
