package dev.framewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.client.Camera;
import dev.framewire.client.ToneMapping;
import dev.framewire.client.View;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;

/** Makes the simplest models whose pictures are known: unlit squares that face +Z. */
final class Quads {
  /** Options under which a square's own colour is at the centre of its picture. */
  static final List<String> FLAGS =
      List.of("--size", "32x24", "--view", "front", "--tone-mapping", "none");

  static final View VIEW =
      View.of(32, 24).withCamera(Camera.view("front")).withToneMapping(ToneMapping.NONE);

  private static final String GLTF =
      """
      {"asset":{"version":"2.0"},"extensionsUsed":["KHR_materials_unlit"],"scene":0,
       "scenes":[{"nodes":[0]}],"nodes":[{"mesh":0,"name":"quad"}],
       "meshes":[{"primitives":[{"attributes":{"POSITION":0,"TEXCOORD_0":1},"mode":5,"material":0}]}],
       "materials":[{"name":"paint","doubleSided":true,"extensions":{"KHR_materials_unlit":{}},
         "pbrMetallicRoughness":{"baseColorTexture":{"index":0}}}],
       "textures":[{"source":0}],"images":[{"uri":"%s"}],
       "accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3","min":[-1,-1,0],"max":[1,1,0]},
         {"bufferView":0,"byteOffset":48,"componentType":5126,"count":4,"type":"VEC2"}],
       "bufferViews":[{"buffer":0,"byteLength":80}],
       "buffers":[{"byteLength":80,"uri":"data:application/octet-stream;base64,%s"}]}
      """;

  private Quads() {}

  /** A glTF file whose texture is a side file. */
  static byte[] textured(String uri) {
    var buffer = ByteBuffer.allocate(80).order(ByteOrder.LITTLE_ENDIAN);
    buffer
        .asFloatBuffer()
        .put(new float[] {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0, 0, 1, 1, 1, 0, 0, 1, 0});
    return GLTF.formatted(uri, Base64.getEncoder().encodeToString(buffer.array())).getBytes(UTF_8);
  }

  /** A glTF file of one colour that needs no other. */
  static byte[] coloured(int rgb) {
    return textured("data:image/png;base64," + Base64.getEncoder().encodeToString(png(rgb, 0)));
  }

  /** As {@link #coloured}, with an animation of one second that moves the square along +X. */
  static byte[] moving(int rgb) {
    JsonObject gltf = JsonParser.parseString(new String(coloured(rgb), UTF_8)).getAsJsonObject();
    // The times and the places are parts of the vertex data.
    gltf.getAsJsonArray("accessors")
        .addAll(
            JsonParser.parseString(
                    """
        [{"bufferView":0,"byteOffset":48,"componentType":5126,"count":2,"type":"SCALAR","min":[0],"max":[1]},
         {"bufferView":0,"byteOffset":24,"componentType":5126,"count":2,"type":"VEC3"}]""")
                .getAsJsonArray());
    gltf.add(
        "animations",
        JsonParser.parseString(
            """
        [{"samplers":[{"input":2,"output":3}],"channels":[{"sampler":0,"target":{"node":0,"path":"translation"}}]}]"""));
    return gltf.toString().getBytes(UTF_8);
  }

  /** A PNG of one colour, with zeros after its end to make the file as large as a test needs. */
  static byte[] png(int rgb, int padding) {
    var image = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, rgb);
    var bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Arrays.copyOf(bytes.toByteArray(), bytes.size() + padding);
  }

  /** Writes a file, and the folders above it. */
  static Path write(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes);
  }

  static void assertShows(Path picture, int rgb) throws IOException {
    assertShows(ImageIO.read(picture.toFile()), rgb);
  }

  static void assertShows(BufferedImage picture, int rgb) {
    int centre = picture.getRGB(picture.getWidth() / 2, picture.getHeight() / 2);
    for (int shift = 0; shift < 32; shift += 8) {
      int expected = (rgb | 0xFF000000) >>> shift & 0xFF;
      assertThat(centre >>> shift & 0xFF)
          .as("%08x for %06x", centre, rgb)
          .isBetween(expected - 3, expected + 3);
    }
  }
}
