package dev.framewire.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.Random;
import javax.imageio.ImageIO;

/** Small generated models whose pictures are known. */
public final class TestModels {
  private TestModels() {}

  /** Opaque noise. */
  public static BufferedImage noise(int width, int height, long seed) {
    var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    image.setRGB(
        0, 0, width, height, new Random(seed).ints((long) width * height).toArray(), 0, width);
    return image;
  }

  public static byte[] png(BufferedImage image) {
    var bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * A glTF file of an unlit, unfiltered poster that faces +Z, one unit to a texel. Its camera
   * "exact" shows just the poster.
   */
  public static byte[] poster(BufferedImage image) {
    return poster(image.getWidth(), image.getHeight(), dataUri(png(image)));
  }

  public static byte[] poster(int width, int height, String imageUri) {
    float x = width / 2f;
    float y = height / 2f;
    ByteBuffer vertices = ByteBuffer.allocate(80).order(ByteOrder.LITTLE_ENDIAN);
    vertices
        .asFloatBuffer()
        .put(new float[] {-x, y, 0, 0, 0, -x, -y, 0, 0, 1, x, y, 0, 1, 0, x, -y, 0, 1, 1});
    return """
        {"asset": {"version": "2.0"}, "extensionsUsed": ["KHR_materials_unlit"],
         "scenes": [{"nodes": [0, 1]}],
         "nodes": [{"name": "poster", "mesh": 0}, {"camera": 0, "translation": [0, 0, 10]}],
         "cameras": [{"name": "exact", "type": "orthographic",
           "orthographic": {"xmag": %s, "ymag": %s, "znear": 1, "zfar": 20}}],
         "meshes": [{"primitives": [
           {"mode": 5, "material": 0, "attributes": {"POSITION": 0, "TEXCOORD_0": 1}}]}],
         "materials": [{"name": "print", "extensions": {"KHR_materials_unlit": {}},
           "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
         "textures": [{"source": 0, "sampler": 0}],
         "samplers": [{"magFilter": 9728, "minFilter": 9728, "wrapS": 33071, "wrapT": 33071}],
         "images": [{"uri": "%s"}],
         "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
           {"bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 4, "type": "VEC2"}],
         "bufferViews": [{"buffer": 0, "byteLength": 80, "byteStride": 20}],
         "buffers": [{"byteLength": 80, "uri": "%s"}]}
        """
        .formatted(x, y, imageUri, dataUri(vertices.array()))
        .getBytes(UTF_8);
  }

  private static String dataUri(byte[] bytes) {
    return "data:application/octet-stream;base64," + Base64.getEncoder().encodeToString(bytes);
  }
}
