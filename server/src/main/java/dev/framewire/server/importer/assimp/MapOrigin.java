package dev.framewire.server.importer.assimp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Transform;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * A point far from zero, near which a model's vertices lie, as at map coordinates. Assimp reads
 * floats, which lose the shape there. So the file is read again with this point taken off its
 * vertex arrays, and nodes add it back in double precision.
 */
record MapOrigin(double x, double y, double z) {
  private static final double FAR = 65536;

  /** The steps of a float should be finer than this share of a mesh. */
  private static final double MAX_STEP = 1.0 / 16384;

  private static final Pattern FBX_ARRAY =
      Pattern.compile("\\bVertices:\\s*+\\*[0-9]++\\s*+\\{\\s*+a:([^}]*+)");
  private static final Pattern COLLADA_ARRAY = Pattern.compile("<float_array[^<>]*+>([^<]*+)");
  private static final Pattern NUMBER = Pattern.compile("[^\\s,]++");
  private static final String BINARY_ARRAY = "\10Verticesd";

  /** The first vertex of a primitive that floats cannot hold well, or null if there is none. */
  static @Nullable MapOrigin find(List<Mesh> meshes) {
    for (Mesh mesh : meshes) {
      for (Primitive part : mesh.primitives()) {
        float[] p = part.positions();
        float distance =
            p.length == 0 ? 0 : Math.max(Math.abs(p[0]), Math.max(Math.abs(p[1]), Math.abs(p[2])));
        if (distance > FAR
            && Float.isFinite(distance)
            && Math.ulp(distance) > radius(p) * MAX_STEP) {
          return new MapOrigin(p[0], p[1], p[2]);
        }
      }
    }
    return null;
  }

  /** True if several nodes stand so far out that rounding their translations moves them visibly. */
  static boolean roundsPlacements(List<Node> nodes, List<Mesh> meshes) {
    var far = new ArrayList<Vector3d>();
    for (Node node : nodes) {
      if (node.transform() instanceof Transform.Matrix matrix) {
        var place =
            new Vector3d(matrix.elements()[12], matrix.elements()[13], matrix.elements()[14]);
        if (place.length() > FAR) {
          far.add(place);
        }
      }
    }
    if (far.size() < 2) {
      return false;
    }
    double size =
        Math.max(
            far.stream().mapToDouble(far.get(0)::distance).max().orElse(0),
            meshes.stream()
                .flatMap(mesh -> mesh.primitives().stream())
                .mapToDouble(part -> radius(part.positions()))
                .max()
                .orElse(0));
    return Math.ulp((float) far.get(0).length()) > size / 1024;
  }

  /** The greatest distance along an axis from the first vertex. */
  private static double radius(float[] positions) {
    double radius = 0;
    for (int i = 3; i < positions.length; i++) {
      radius = Math.max(radius, Math.abs(positions[i] - positions[i % 3]));
    }
    return radius;
  }

  /**
   * The file with this origin taken off the vertex arrays near it, or null if that cannot be done.
   */
  @Nullable ByteBuffer subtractFrom(Format format, ByteBuffer file, Budget budget) {
    if (Bytes.matches(file, 0, FbxReader.BINARY_MAGIC)) {
      return subtractFromBinary(budget.bytes(file.limit()).put(0, file, 0, file.limit()), budget);
    }
    boolean fbx = format.id().equals("fbx");
    if (!fbx && !format.id().equals("collada")) {
      return null;
    }
    String text = Bytes.head(file, file.limit());
    // Animations keep their keys in the same kind of array.
    int from = fbx ? 0 : Math.max(0, text.indexOf("<library_geometries"));
    int to = fbx ? text.length() : text.lastIndexOf("</library_geometries");
    String moved =
        (fbx ? FBX_ARRAY : COLLADA_ARRAY)
            .matcher(text)
            .replaceAll(
                array ->
                    Matcher.quoteReplacement(
                        array.start() < from || array.start() > to
                            ? array.group()
                            : text.substring(array.start(), array.start(1))
                                + subtractFromText(array.group(1), fbx ? "," : " ")));
    return budget.direct(moved.getBytes(ISO_8859_1));
  }

  private String subtractFromText(String list, String separator) {
    try {
      double[] values =
          NUMBER
              .matcher(list)
              .results()
              .mapToDouble(number -> Double.parseDouble(number.group()))
              .toArray();
      return subtract(DoubleBuffer.wrap(values))
          ? Arrays.stream(values)
              .mapToObj(value -> Float.toString((float) value))
              .collect(Collectors.joining(separator, " ", " "))
          : list;
    } catch (NumberFormatException e) {
      return list;
    }
  }

  /** An array is its length, a flag for zlib, its size in the file, and then doubles. */
  private @Nullable ByteBuffer subtractFromBinary(ByteBuffer file, Budget budget) {
    for (int at = 0; (at = Bytes.indexOf(file, BINARY_ARRAY, at)) >= 0; ) {
      at += BINARY_ARRAY.length();
      if (at > file.limit() - 12
          || Integer.compareUnsigned(file.getInt(at + 8), file.limit() - at - 12) > 0) {
        return null;
      }
      ByteBuffer stored = Bytes.slice(file, at + 12, file.getInt(at + 8));
      if (file.getInt(at + 4) == 0) {
        subtract(stored.asDoubleBuffer());
      } else if (!subtractFromCompressed(
          stored, budget.bytes(Integer.toUnsignedLong(file.getInt(at)) * Double.BYTES))) {
        return null;
      }
    }
    return file;
  }

  /**
   * The new array has to fit in the old one's place. With the digits of a float, it nearly always
   * does.
   */
  private boolean subtractFromCompressed(ByteBuffer stored, ByteBuffer values) {
    var inflater = new Inflater();
    var deflater = new Deflater(Deflater.BEST_COMPRESSION);
    try {
      inflater.setInput(stored.duplicate());
      inflater.inflate(values.duplicate());
      if (!subtract(values.asDoubleBuffer())) {
        return true;
      }
      deflater.setInput(values);
      deflater.finish();
      while (stored.hasRemaining() && !deflater.finished()) {
        deflater.deflate(stored);
      }
      return deflater.finished();
    } catch (DataFormatException e) {
      return false;
    } finally {
      inflater.end();
      deflater.end();
    }
  }

  private boolean subtract(DoubleBuffer values) {
    if (values.limit() == 0
        || values.limit() % 3 != 0
        || !isNear(values.get(0), values.get(1), values.get(2))) {
      return false;
    }
    double[] origin = {x, y, z};
    for (int i = 0; i < values.limit(); i++) {
      values.put(i, (float) (values.get(i) - origin[i % 3]));
    }
    return true;
  }

  private boolean isNear(double px, double py, double pz) {
    return Vector3d.distance(x, y, z, px, py, pz) < Vector3d.length(x, y, z) / 16;
  }

  /**
   * The second reading's nodes, with each moved mesh on a new child node at this origin. Null if
   * that would be wrong: for a mesh with a skin or morph targets, or one that was only partly
   * moved.
   */
  @Nullable List<Node> restore(AssimpTask.Result original, AssimpTask.Result moved) {
    if (original.nodes().size() != moved.nodes().size()
        || original.meshes().size() != moved.meshes().size()) {
      return null;
    }
    var nodes = new ArrayList<>(moved.nodes());
    for (int i = 0; i < moved.nodes().size(); i++) {
      Node node = nodes.get(i);
      if (node.mesh() < 0 || countNear(original.meshes().get(node.mesh())) == 0) {
        continue;
      }
      Mesh before = original.meshes().get(node.mesh());
      if (node.skin() >= 0
          || before.weights().length > 0
          || countNear(before) < before.primitives().size()
          || countNear(moved.meshes().get(node.mesh())) > 0) {
        return null;
      }
      var children = new ArrayList<>(node.children());
      children.add(nodes.size());
      nodes.set(
          i,
          new Node(
              node.name(), node.transform(), children, -1, -1, -1, -1, null, null, node.visible()));
      var place =
          new Transform.Trs(
              new double[] {x, y, z}, Transform.IDENTITY.rotation(), Transform.IDENTITY.scale());
      nodes.add(new Node(node.name(), place, List.of(), node.mesh(), -1, -1, -1, null, null));
    }
    return nodes;
  }

  private long countNear(Mesh mesh) {
    return mesh.primitives().stream()
        .map(Primitive::positions)
        .filter(p -> p.length > 0 && isNear(p[0], p[1], p[2]))
        .count();
  }
}
