package dev.framewire.server.importer.stl;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Polygons;
import dev.framewire.server.importer.mesh.Positions;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.mesh.TripleIndex;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads STL. Its normals are so often wrong that they are always worked out anew. */
public final class StlReader implements ModelReader {
  private static final int HEADER_BYTES = 84;
  private static final int FACE_BYTES = 50;
  private static final Pattern TEXT =
      Pattern.compile("\\s*+(?i:solid|facet)[^\\x00-\\x08]*+[\\x00]*+");

  @Override
  public Format format() {
    return new Format("stl", "STL", List.of("stl"), UpAxis.Z);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    if (isExactBinary(bytes)) {
      return Match.CERTAIN;
    }
    return isText(head) ? Match.LIKELY : Match.POSSIBLE.when(mayBeBinary(bytes));
  }

  /** True if the length is just what a binary header's count calls for. */
  static boolean isExactBinary(ByteBuffer bytes) {
    return bytes.limit() > HEADER_BYTES && binaryLength(bytes) == bytes.limit();
  }

  /**
   * True if the file is long enough for its count, or starts with a face as writers store it. What
   * passes and is too short was cut off; what fails is no STL at all.
   */
  static boolean mayBeBinary(ByteBuffer bytes) {
    if (bytes.limit() < HEADER_BYTES) {
      return false;
    }
    if (binaryLength(bytes) <= bytes.limit()) {
      return true;
    }
    for (int at = HEADER_BYTES; at < HEADER_BYTES + 12 && at + 4 <= bytes.limit(); at += 4) {
      if (Math.abs(bytes.getFloat(at)) > 1.01f) {
        return binaryLength(bytes) < Integer.MAX_VALUE;
      }
    }
    return true;
  }

  /** True if the start of a file is that of a text STL. Binary headers say "solid" too. */
  static boolean isText(String head) {
    return TEXT.matcher(head).matches();
  }

  private static long binaryLength(ByteBuffer bytes) {
    return HEADER_BYTES + FACE_BYTES * Integer.toUnsignedLong(bytes.getInt(HEADER_BYTES - 4));
  }

  @Override
  public void read(ModelInput source, SceneBuilder scene) {
    ByteBuffer bytes = source.bytes();
    if (bytes.limit() < HEADER_BYTES || (!isExactBinary(bytes) && isText(source.head()))) {
      readText(source, scene);
    } else {
      readBinary(source, scene);
    }
  }

  private static void readText(ModelInput source, SceneBuilder scene) {
    Budget budget = source.budget();
    var in = new TextScanner(Encodings.narrow(source.bytes(), budget), source.name(), budget);
    var positions = new Positions(budget);
    var polygons = new Polygons(positions, budget);
    var loop = new IntList(budget);
    var indices = new IntList(budget);
    boolean inFacet = false;
    boolean ended = false;
    while (in.anyWord()) {
      if (in.is("vertex")) {
        loop.add(positions.count());
        positions.add(number(in), number(in), number(in));
        inFacet = true;
      } else if (in.is("endloop") || in.is("endfacet")) {
        IntList triangles = polygons.triangulate(loop);
        for (int i = 0; i < triangles.size(); i++) {
          indices.add(loop.get(triangles.get(i)));
        }
        budget.check(Limit.TRIANGLES, indices.size() / 3, "triangles");
        loop.clear();
        inFacet = false;
      } else if (in.is("facet")) {
        inFacet = true;
        ended = false;
      } else if (in.is("endsolid") || in.is("end")) {
        ended = true;
        skipName(in);
      } else if (in.is("solid")) {
        skipName(in);
      }
    }
    if (inFacet && !ended) {
      throw in.unexpected("the rest of a facet");
    }
    if (!ended) {
      scene.warnings.add(
          Warnings.Code.INVALID_GEOMETRY, "the STL file has no endsolid, and may be truncated");
    }
    add(source, scene, positions.transform(), positions.toArray(), null, indices.toArray());
  }

  /** A name may hold any word, and a whole file may be on one line. */
  private static void skipName(TextScanner in) {
    boolean more = in.word();
    while (more && !in.is("normal")) {
      more = in.word();
    }
  }

  private static double number(TextScanner in) {
    in.anyWord();
    return in.number();
  }

  private static void readBinary(ModelInput source, SceneBuilder scene) {
    ByteBuffer bytes = source.bytes();
    Budget budget = source.budget();

    if (binaryLength(bytes) > bytes.limit()) {
      throw BadModel.truncated("the binary STL file", bytes.limit(), binaryLength(bytes));
    }
    int faces = bytes.getInt(HEADER_BYTES - 4);
    // A writer that streams cannot go back to fill in the count.
    if (faces == 0 && (bytes.limit() - HEADER_BYTES) % FACE_BYTES == 0) {
      faces = (bytes.limit() - HEADER_BYTES) / FACE_BYTES;
    }
    budget.check(Limit.TRIANGLES, faces, "triangles");
    int[] indices = budget.ints(faces * 3L);
    float[] positions;
    try (var points = new TripleIndex(faces / 2, budget)) {
      for (int corner = 0; corner < indices.length; corner++) {
        budget.poll(corner);
        int at = HEADER_BYTES + corner / 3 * FACE_BYTES + 12 + corner % 3 * 12;
        indices[corner] = points.add(bytes.getInt(at), bytes.getInt(at + 4), bytes.getInt(at + 8));
      }
      positions = budget.floats(points.size() * 3L);
      for (int i = 0; i < positions.length; i++) {
        positions[i] = Float.intBitsToFloat(points.get(i / 3, i % 3));
      }
    }
    float[] colors = colors(bytes, faces, budget);
    if (colors != null) {
      positions = Primitives.gather(positions, 3, indices, budget);
      indices = Indices.sequence(indices.length, budget);
    }
    add(source, scene, Transform.IDENTITY, positions, colors, indices);
  }

  /**
   * A colour for each corner, from the two spare bytes of a face as Materialise Magics or VisCAM
   * uses them. Other writers leave anything there, so only colours that vary are believed.
   */
  private static float @Nullable [] colors(ByteBuffer bytes, int faces, Budget budget) {
    int defaultAt = Bytes.head(bytes, HEADER_BYTES - 8).indexOf("COLOR=");
    boolean magics = defaultAt >= 0;
    boolean varies = false;
    for (int face = 0; face < faces; face++) {
      if (!magics && spare(bytes, face) >= 0) {
        return null;
      }
      varies |= spare(bytes, face) != spare(bytes, 0);
    }
    if (!varies) {
      return null;
    }
    float[] colors = budget.floats(faces * 12L);
    for (int face = 0; face < faces; face++) {
      int spare = spare(bytes, face);
      for (int c = 0; c < 3; c++) {
        colors[face * 12 + c] =
            Floats.linear(
                magics && spare < 0
                    ? (bytes.get(defaultAt + "COLOR=".length() + c) & 0xff) / 255.0
                    : ((spare >> (5 * (magics ? c : 2 - c))) & 31) / 31.0);
      }
      colors[face * 12 + 3] = 1;
      System.arraycopy(colors, face * 12, colors, face * 12 + 4, 4);
      System.arraycopy(colors, face * 12, colors, face * 12 + 8, 4);
    }
    return colors;
  }

  private static short spare(ByteBuffer bytes, int face) {
    return bytes.getShort(HEADER_BYTES + (face + 1) * FACE_BYTES - 2);
  }

  private static void add(
      ModelInput source,
      SceneBuilder scene,
      Transform transform,
      float[] positions,
      float @Nullable [] colors,
      int[] indices) {
    Primitive.Mode mode = Primitive.Mode.TRIANGLES;
    int material = scene.defaultMaterial(mode, colors != null);
    Primitive faces = Primitives.plain(mode, positions, null, null, colors, indices, material);
    scene.addObject("", transform, List.of(CreaseNormals.addTo(faces, source.budget())));
  }
}
