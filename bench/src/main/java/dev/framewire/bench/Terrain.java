package dev.framewire.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Generates GLB files of rolling ground, of any size. Each seed gives other bytes. */
final class Terrain {
  private Terrain() {}

  /**
   * Patches side by side, each a node with a mesh of its own.
   *
   * @param triangles about how many each patch has
   * @param textureSide of a generated texture, or 0 for none
   */
  static byte[] glb(int patches, int triangles, int textureSide, long seed) {
    int cells = Math.max(1, (int) Math.round(Math.sqrt(triangles / 2.0)));
    int vertices = (cells + 1) * (cells + 1);
    int vertexBytes = 32 * vertices;
    int indexBytes = 24 * cells * cells;
    byte[] image = textureSide == 0 ? new byte[0] : texture(textureSide, seed);
    int imageAt = indexBytes + patches * vertexBytes;
    ByteBuffer bin =
        ByteBuffer.allocate(imageAt + (image.length + 3) / 4 * 4).order(ByteOrder.LITTLE_ENDIAN);
    putIndices(bin, cells);
    int across = (int) Math.ceil(Math.sqrt(patches));
    var nodes = new StringJoiner(",");
    var meshes = new StringJoiner(",");
    var accessors = new StringJoiner(",");
    accessors.add(
        "{'bufferView':0,'componentType':5125,'type':'SCALAR','count':" + indexBytes / 4 + "}");
    for (int patch = 0; patch < patches; patch++) {
      putVertices(bin, cells, patch % across, patch / across, across, seed);
      nodes.add("{'mesh':" + patch + "}");
      meshes.add(
          "{'primitives':[{'indices':0,'material':0,'attributes':{'POSITION':%d,'NORMAL':%d,'TEXCOORD_0':%d}}]}"
              .formatted(3 * patch + 1, 3 * patch + 2, 3 * patch + 3));
      for (int part = 0; part < 3; part++) {
        accessors.add(
            "{'bufferView':1,'componentType':5126,'type':'VEC%d','count':%d,'byteOffset':%d}"
                .formatted(part < 2 ? 3 : 2, vertices, patch * vertexBytes + 12 * part));
      }
    }
    bin.put(image);
    String textures =
        textureSide == 0
            ? ""
            : "'textures':[{'source':0}],'images':[{'bufferView':2,'mimeType':'image/png'}],";
    String json =
        """
        {'asset':{'version':'2.0'},'scenes':[{'nodes':%s}],'nodes':[%s],'meshes':[%s],'accessors':[%s],%s
         'materials':[{'pbrMetallicRoughness':{'metallicFactor':0,'roughnessFactor':0.5,%s}}],
         'bufferViews':[{'buffer':0,'byteLength':%d},{'buffer':0,'byteOffset':%d,'byteLength':%d,'byteStride':32}%s],
         'buffers':[{'byteLength':%d}]}"""
            .formatted(
                IntStream.range(0, patches).boxed().toList(),
                nodes,
                meshes,
                accessors,
                textures,
                textureSide == 0
                    ? "'baseColorFactor':[0.3,0.5,0.2,1]"
                    : "'baseColorTexture':{'index':0}",
                indexBytes,
                indexBytes,
                patches * vertexBytes,
                textureSide == 0
                    ? ""
                    : ",{'buffer':0,'byteOffset':"
                        + imageAt
                        + ",'byteLength':"
                        + image.length
                        + "}",
                bin.capacity());
    return container(json.replace('\'', '"'), bin.array());
  }

  private static void putIndices(ByteBuffer bin, int cells) {
    for (int row = 0; row < cells; row++) {
      for (int column = 0; column < cells; column++) {
        int near = row * (cells + 1) + column;
        int far = near + cells + 1;
        bin.putInt(near).putInt(far).putInt(near + 1).putInt(near + 1).putInt(far).putInt(far + 1);
      }
    }
  }

  private static void putVertices(
      ByteBuffer bin, int cells, int patchX, int patchZ, int across, long seed) {
    for (int row = 0; row <= cells; row++) {
      for (int column = 0; column <= cells; column++) {
        double x = (patchX + (double) column / cells) / across;
        double z = (patchZ + (double) row / cells) / across;
        double waveX = 14 * x + seed;
        double slopeX = 0.7 * Math.cos(waveX) * Math.sin(14 * z);
        double slopeZ = 0.7 * Math.sin(waveX) * Math.cos(14 * z);
        double length = Math.sqrt(1 + slopeX * slopeX + slopeZ * slopeZ);
        bin.putFloat((float) x)
            .putFloat((float) (0.05 * Math.sin(waveX) * Math.sin(14 * z)))
            .putFloat((float) z);
        bin.putFloat((float) (-slopeX / length))
            .putFloat((float) (1 / length))
            .putFloat((float) (-slopeZ / length));
        bin.putFloat((float) x).putFloat((float) z);
      }
    }
  }

  private static byte[] texture(int side, long seed) {
    var image = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, side, side, new Random(seed).ints((long) side * side).toArray(), 0, side);
    var png = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", png);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return png.toByteArray();
  }

  private static byte[] container(String json, byte[] bin) {
    byte[] text = (json + " ".repeat(-json.length() & 3)).getBytes(US_ASCII);
    ByteBuffer glb =
        ByteBuffer.allocate(28 + text.length + bin.length).order(ByteOrder.LITTLE_ENDIAN);
    glb.put("glTF".getBytes(US_ASCII)).putInt(2).putInt(glb.capacity());
    glb.putInt(text.length).put("JSON".getBytes(US_ASCII)).put(text);
    return glb.putInt(bin.length).put("BIN\0".getBytes(US_ASCII)).put(bin).array();
  }
}
