package dev.framewire.server.stream;

import static dev.framewire.server.stream.Pixels.floats;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.client.Camera;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Quality;
import dev.framewire.client.Scene;
import dev.framewire.client.ToneMapping;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Map;

/**
 * A model of two unit squares that face +Z. "left" is unlit and red, or blue in the variant "blue",
 * and slides from x = -1 to 0 in one second. "right" is lit, and stands at x = 1, z = 0.5.
 */
public final class Squares {
  /** 32 pixels to a unit, seen from z = 10. */
  static final View VIEW =
      View.of(128, 64)
          .withCamera(Camera.ofModel("exact"))
          .withToneMapping(ToneMapping.NONE)
          .withQuality(Quality.DRAFT);

  // The pixels at the squares' centres.
  static final int LEFT = 32;
  static final int RIGHT = 96;
  static final int ROW = 32;

  static final int RED = 0xFF0000FF;
  static final int BLUE = 0x0000FFFF;

  private static final String GLTF =
      """
      {"asset": {"version": "2.0"},
       "extensionsUsed": ["KHR_materials_unlit", "KHR_materials_variants"],
       "extensions": {"KHR_materials_variants": {"variants": [{"name": "blue"}]}},
       "scenes": [{"nodes": [0, 1, 2]}],
       "nodes": [{"name": "left", "mesh": 0, "translation": [-1, 0, 0]},
         {"name": "right", "mesh": 1, "translation": [1, 0, 0.5]},
         {"camera": 0, "translation": [0, 0, 10]}],
       "cameras": [{"name": "exact", "type": "orthographic",
         "orthographic": {"xmag": 2, "ymag": 1, "znear": 1, "zfar": 20}}],
       "meshes": [
         {"primitives": [{"mode": 5, "material": 0, "attributes": {"POSITION": 0}, "extensions":
           {"KHR_materials_variants": {"mappings": [{"material": 1, "variants": [0]}]}}}]},
         {"primitives": [{"mode": 5, "material": 2, "attributes": {"POSITION": 0, "TEXCOORD_0": 3}}]}],
       "materials": [
         {"extensions": {"KHR_materials_unlit": {}},
          "pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}},
         {"extensions": {"KHR_materials_unlit": {}},
          "pbrMetallicRoughness": {"baseColorFactor": [0, 0, 1, 1]}},
         {"name": "lit", "pbrMetallicRoughness":
           {"baseColorFactor": [0.2, 0.6, 0.3, 1], "metallicFactor": 0, "roughnessFactor": 0.4}}],
       "animations": [{"name": "slide", "samplers": [{"input": 1, "output": 2}],
         "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
       "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
         {"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 2, "type": "SCALAR"},
         {"bufferView": 0, "byteOffset": 56, "componentType": 5126, "count": 2, "type": "VEC3"},
         {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC2"}],
       "bufferViews": [{"buffer": 0, "byteLength": 80}],
       "buffers": [{"byteLength": 80, "uri": "data:application/octet-stream;base64,%s"}]}
      """;

  private Squares() {}

  static Scene open(FramewireClient client) {
    return client.open("squares.gltf", Map.of("squares.gltf", file()));
  }

  public static byte[] file() {
    ByteBuffer data =
        floats(-.5f, .5f, 0, -.5f, -.5f, 0, .5f, .5f, 0, .5f, -.5f, 0, 0, 1, -1, 0, 0, 0, 0, 0);
    return GLTF.formatted(Base64.getEncoder().encodeToString(data.array())).getBytes(UTF_8);
  }

  /** A matrix for a node. */
  static double[] at(double x, double y, double z) {
    return new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1};
  }
}
