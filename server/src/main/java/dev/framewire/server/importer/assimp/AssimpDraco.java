package dev.framewire.server.importer.assimp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.mesh.Indices;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.lwjgl.assimp.AIMesh;

/**
 * Decodes a Draco stream with Assimp, which offers Draco only inside glTF. So the stream is wrapped
 * in a GLB that brings its attributes through unchanged: they pose as colour sets, and the
 * positions are vertex numbers, which undo Assimp's reordering.
 */
final class AssimpDraco {
  private static final String WHAT = "a Draco mesh";
  private static final int COLOR_SETS = 8;

  /** A vertex number is split over two floats, each of which holds its part exactly. */
  private static final int SPLIT_BITS = 16;

  private AssimpDraco() {}

  /**
   * Assimp trusts the accessors' counts and drops what lies past them, so the stream's own are
   * used.
   */
  static DracoDecoder.Decoded decode(DracoDecoder.Encoded stated, Budget budget) {
    long faces = stated.corners() == 0 ? -1 : DracoHeader.faces(stated.bytes());
    if (faces <= 0) {
      return decode(stated, stated.vertices(), budget);
    }
    budget.check(Limit.TRIANGLES, faces, "triangles");
    int corners = (int) Math.min(Integer.MAX_VALUE, faces * 3);
    try {
      DracoDecoder.Decoded decoded =
          decode(
              new DracoDecoder.Encoded(
                  stated.bytes(), stated.vertices(), corners, stated.attributes()),
              stated.vertices(),
              budget);
      if (decoded.indices().length == corners) {
        return decoded;
      }
    } catch (Failure e) {
      // With too low a count no face may be left. Any other fault comes up again below.
      if (e.reason() != Reason.INVALID_MODEL) {
        throw e;
      }
    }
    // The header does not give the number of vertices, but there is at most one for each corner.
    var facesOnly = new DracoDecoder.Encoded(stated.bytes(), corners, corners, List.of());
    int vertices;
    try (var run = new AssimpImport(wrap(facesOnly, List.of(), budget), "glb", Map.of(), WHAT)) {
      vertices = Indices.highest(vertexNumbers(firstMesh(run), budget)) + 1;
    }
    return decode(
        new DracoDecoder.Encoded(stated.bytes(), vertices, corners, stated.attributes()),
        stated.vertices(),
        budget);
  }

  private static AIMesh firstMesh(AssimpImport run) {
    return AssimpImport.list(run.scene().mMeshes(), AIMesh::create).get(0);
  }

  /** The stream's number for each of Assimp's vertices. */
  private static int[] vertexNumbers(AIMesh mesh, Budget budget) {
    float[] halves = AssimpImport.floats(mesh.mVertices(), 2, budget);
    int[] numbers = budget.ints(halves.length / 2);
    Arrays.setAll(numbers, i -> ((int) halves[i * 2 + 1] << SPLIT_BITS) | (int) halves[i * 2]);
    return numbers;
  }

  private static DracoDecoder.Decoded decode(
      DracoDecoder.Encoded stream, int minVertices, Budget budget) {
    var attributes = new ArrayList<float[]>();
    int[] indices = new int[0];
    List<DracoDecoder.Attribute> all = stream.attributes();
    for (int from = 0; from < all.size(); from += COLOR_SETS) {
      List<DracoDecoder.Attribute> some =
          all.subList(from, Math.min(all.size(), from + COLOR_SETS));
      ByteBuffer glb = wrap(stream, some, budget);
      try (var run = new AssimpImport(glb, "glb", Map.of(), WHAT)) {
        AIMesh mesh = firstMesh(run);
        int[] original = vertexNumbers(mesh, budget);
        long vertices = Math.max(minVertices, Indices.highest(original) + 1L);
        for (int set = 0; set < some.size(); set++) {
          int width = some.get(set).width();
          float[] values = AssimpImport.floats(requireNonNull(mesh.mColors(set)), width, budget);
          float[] ordered = budget.floats(vertices * width);
          for (int i = 0; i < original.length; i++) {
            System.arraycopy(values, i * width, ordered, original[i] * width, width);
          }
          attributes.add(ordered);
        }
        indices = stream.corners() == 0 ? indices : AssimpImport.indices(mesh, 3, budget);
        for (int i = 0; i < indices.length; i++) {
          indices[i] = original[indices[i]];
        }
      }
    }
    return new DracoDecoder.Decoded(indices, attributes);
  }

  private static ByteBuffer wrap(
      DracoDecoder.Encoded stream, List<DracoDecoder.Attribute> attributes, Budget budget) {
    long numbersLength = stream.vertices() * 12L;
    long binaryLength = (numbersLength + stream.bytes().limit() + 3) & ~3;
    String text = json(stream, attributes, numbersLength, binaryLength);
    byte[] json = (text + " ".repeat(-text.length() & 3)).getBytes(US_ASCII);
    ByteBuffer glb = budget.bytes(28 + json.length + binaryLength);
    glb.put("glTF".getBytes(US_ASCII)).putInt(2).putInt(glb.capacity());
    glb.putInt(json.length).put("JSON".getBytes(US_ASCII)).put(json);
    glb.putInt((int) binaryLength).put("BIN\0".getBytes(US_ASCII));
    for (int i = 0; i < stream.vertices(); i++) {
      glb.putFloat((float) (i & ((1 << SPLIT_BITS) - 1)))
          .putFloat((float) (i >> SPLIT_BITS))
          .putFloat(0);
    }
    return glb.put(stream.bytes().duplicate()).rewind();
  }

  private static String json(
      DracoDecoder.Encoded stream,
      List<DracoDecoder.Attribute> attributes,
      long numbersLength,
      long binaryLength) {
    var accessors = new StringBuilder();
    var semantics = new StringBuilder();
    var ids = new StringJoiner(",");
    for (int i = 0; i < attributes.size(); i++) {
      accessors.append(",{'componentType':5126,'count':").append(stream.vertices());
      int width = attributes.get(i).width();
      accessors.append(",'type':'").append(width == 1 ? "SCALAR" : "VEC" + width).append("'}");
      semantics.append(",'COLOR_").append(i).append("':").append(i + 2);
      ids.add("'COLOR_" + i + "':" + attributes.get(i).id());
    }
    return String.format(
            Locale.ROOT,
            """
        {'asset':{'version':'2.0'},'extensionsUsed':['KHR_draco_mesh_compression'],
        'buffers':[{'byteLength':%d}],
        'bufferViews':[{'buffer':0,'byteLength':%d},{'buffer':0,'byteOffset':%d,'byteLength':%d}],
        'accessors':[{'bufferView':0,'componentType':5126,'count':%d,'type':'VEC3'},
          {'componentType':5125,'count':%d,'type':'SCALAR'}%s],
        'meshes':[{'primitives':[{%s'attributes':{'POSITION':0%s},
          'extensions':{'KHR_draco_mesh_compression':{'bufferView':1,'attributes':{%s}}}}]}],
        'nodes':[{'mesh':0}],'scenes':[{'nodes':[0]}],'scene':0}
        """,
            binaryLength,
            numbersLength,
            numbersLength,
            stream.bytes().limit(),
            stream.vertices(),
            stream.corners(),
            accessors,
            stream.corners() == 0 ? "" : "'indices':1,",
            semantics,
            ids)
        .replace('\'', '"');
  }
}
