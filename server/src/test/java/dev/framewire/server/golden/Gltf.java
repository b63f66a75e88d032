package dev.framewire.server.golden;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.server.TestModels;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.joml.Vector3f;

/** Builds a glTF file from fragments of lenient JSON. */
final class Gltf {
  /** The rows and columns of a {@link #surface}'s grid. */
  private static final int STEPS = 24;

  private static final int VERTICES = (STEPS + 1) * (STEPS + 1);

  private final JsonObject root =
      JsonParser.parseString("{asset: {version: '2.0'}, scenes: [{nodes: []}]}").getAsJsonObject();

  /** A function of a surface's two parameters, which each run from 0 to 1. */
  interface Field extends BiFunction<Float, Float, float[]> {}

  /** Appends to a top-level array, and returns the index. */
  int add(String array, String json, Object... values) {
    if (!root.has(array)) {
      root.add(array, new JsonArray());
    }
    root.getAsJsonArray(array).add(JsonParser.parseString(json.formatted(values)));
    return root.getAsJsonArray(array).size() - 1;
  }

  Gltf extensions(String json, Object... values) {
    root.add("extensions", JsonParser.parseString(json.formatted(values)));
    return this;
  }

  /** Adds a node at the root of the scene. */
  int node(String json, Object... values) {
    int node = add("nodes", json, values);
    scene().getAsJsonArray("nodes").add(node);
    return node;
  }

  /** Adds a node that shows one primitive. {@code placement} is more of the node's members. */
  Gltf show(String primitive, String material, String placement) {
    int mesh =
        add("meshes", "{primitives: [{%s, material: %d}]}", primitive, add("materials", material));
    node("{mesh: %d, %s}", mesh, placement);
    return this;
  }

  /** A primitive's members for a sphere of radius 1. */
  String ball() {
    return surface(
        (u, v) -> {
          double ring = Math.sin(Math.PI * v);
          return floats(
              -ring * Math.sin(2 * Math.PI * u),
              Math.cos(Math.PI * v),
              -ring * Math.cos(2 * Math.PI * u));
        },
        "");
  }

  /** A square from -1 to 1 that faces +Z. */
  String wall() {
    return surface((u, v) -> floats(2 * u - 1, 1 - 2 * v, 0), "");
  }

  /** A square from -1 to 1 that faces +Y. */
  String floor() {
    return surface((u, v) -> floats(2 * u - 1, 0, 2 * v - 1), "");
  }

  /** A primitive's members for a grid. {@code attributes} is empty, or more after a comma. */
  String surface(Field position, String attributes) {
    ByteBuffer indices = buffer(2 * 6 * STEPS * STEPS);
    for (int cell = 0; cell < STEPS * STEPS; cell++) {
      for (int corner : new int[] {0, STEPS + 1, 1, 1, STEPS + 1, STEPS + 2}) {
        indices.putShort((short) (cell + cell / STEPS + corner));
      }
    }
    return "indices: %d, attributes: {POSITION: %d, NORMAL: %d, TEXCOORD_0: %d %s}"
        .formatted(
            accessor(indices, 5123, "SCALAR", 6 * STEPS * STEPS),
            attribute(position),
            attribute((u, v) -> normal(position, u, Math.max(0.01f, Math.min(0.99f, v)))),
            attribute((u, v) -> floats(u, v)),
            attributes);
  }

  /** An accessor with a value for each vertex of a {@link #surface}. */
  int attribute(Field field) {
    int width = field.apply(0f, 0f).length;
    ByteBuffer data = buffer(4 * width * VERTICES);
    for (int row = 0; row <= STEPS; row++) {
      for (int column = 0; column <= STEPS; column++) {
        for (float value : field.apply(column / (float) STEPS, row / (float) STEPS)) {
          data.putFloat(value);
        }
      }
    }
    return accessor(data, 5126, "VEC" + width, VERTICES);
  }

  /** JOINTS_0 for a {@link #surface} whose first two weights are those of joints 0 and 1. */
  int twoJoints() {
    ByteBuffer data = buffer(4 * VERTICES);
    IntStream.range(0, VERTICES).forEach(vertex -> data.put(4 * vertex + 1, (byte) 1));
    return accessor(data, 5121, "VEC4", VERTICES);
  }

  /** Animates one property of a node linearly, from time 0 to 1. */
  Gltf animate(int node, String path, String type, double... firstAndLast) {
    add(
        "animations",
        "{channels: [{sampler: 0, target: {node: %d, path: %s}}],"
            + " samplers: [{input: %d, output: %d}]}",
        node,
        path,
        accessor("SCALAR", 2, 0, 1),
        accessor(type, 2, firstAndLast));
    return this;
  }

  int accessor(String type, int count, double... values) {
    ByteBuffer data = buffer(4 * values.length);
    data.asFloatBuffer().put(floats(values));
    return accessor(data, 5126, type, count);
  }

  /** Adds a texture of eight by eight squares. */
  int checker(int evenRgb, int oddRgb) {
    var image = new BufferedImage(32, 32, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < 32 * 32; i++) {
      image.setRGB(i % 32, i / 32, (i / 4 + i / 128) % 2 == 0 ? evenRgb : oddRgb);
    }
    return add(
        "textures", "{source: %d}", add("images", "{uri: '%s'}", uri(TestModels.png(image))));
  }

  int plainImage(int argb) {
    var image = new BufferedImage(4, 4, BufferedImage.TYPE_INT_ARGB);
    IntStream.range(0, 16).forEach(i -> image.setRGB(i % 4, i / 4, argb));
    return add("images", "{uri: '%s'}", uri(TestModels.png(image)));
  }

  /** Gives the scene a light of EXT_lights_image_based. */
  void imageLight(String json, Object... values) {
    extensions("{EXT_lights_image_based: {lights: [%s]}}", json.formatted(values));
    scene().add("extensions", JsonParser.parseString("{EXT_lights_image_based: {light: 0}}"));
  }

  byte[] bytes() {
    return root.toString().getBytes(UTF_8);
  }

  static float[] floats(double... values) {
    float[] floats = new float[values.length];
    IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
    return floats;
  }

  private JsonObject scene() {
    return root.getAsJsonArray("scenes").get(0).getAsJsonObject();
  }

  private int accessor(ByteBuffer data, int componentType, String type, int count) {
    int buffer = add("buffers", "{byteLength: %d, uri: '%s'}", data.capacity(), uri(data.array()));
    return add(
        "accessors",
        "{bufferView: %d, componentType: %d, type: %s, count: %d}",
        add("bufferViews", "{buffer: %d, byteLength: %d}", buffer, data.capacity()),
        componentType,
        type,
        count);
  }

  private static float[] normal(Field position, float u, float v) {
    float step = 0.005f;
    var alongU = new Vector3f(position.apply(u + step, v));
    var alongV = new Vector3f(position.apply(u, v + step));
    alongU.sub(new Vector3f(position.apply(u - step, v)));
    alongV.sub(new Vector3f(position.apply(u, v - step))).cross(alongU).normalize();
    return new float[] {alongV.x, alongV.y, alongV.z};
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static String uri(byte[] bytes) {
    return "data:application/octet-stream;base64," + Base64.getEncoder().encodeToString(bytes);
  }
}
