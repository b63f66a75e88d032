package dev.framewire.server.importer.stl;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Polygons;
import dev.framewire.server.importer.mesh.Positions;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;

/** Reads STL. Its normals are so often wrong that they are always worked out anew. */
public final class StlReader implements ModelReader {
  private static final Primitive.Mode MODE = Primitive.Mode.TRIANGLES;
  private static final Pattern TEXT =
      Pattern.compile("\\s*+(?i:solid|facet)[^\\x00-\\x08]*+[\\x00]*+");

  @Override
  public Format format() {
    return new Format("stl", "STL", List.of("stl"), UpAxis.Z);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    if (BinaryStl.isExact(bytes)) {
      return Match.CERTAIN;
    }
    return isText(head) || BinaryStl.startsWithFaces(bytes)
        ? Match.LIKELY
        : Match.POSSIBLE.when(BinaryStl.isPossible(bytes));
  }

  /** True if the start of a file is that of a text STL. Binary headers say "solid" too. */
  static boolean isText(String head) {
    return TEXT.matcher(head).matches();
  }

  @Override
  public void read(ModelInput source, SceneBuilder scene) {
    scene.noteAllNormalsComputed();
    ByteBuffer bytes = source.bytes();
    if (bytes.limit() < BinaryStl.HEADER_BYTES
        || (!BinaryStl.isExact(bytes) && isText(source.head()))) {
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
    Primitive part =
        Primitives.plain(
            MODE,
            positions.toArray(),
            null,
            null,
            null,
            indices.toArray(),
            scene.defaultMaterial(MODE, false));
    scene.addObject("", positions.transform(), List.of(CreaseNormals.addTo(part, budget)));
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
    int faces = BinaryStl.faceCount(bytes, scene.warnings);
    budget.check(Limit.TRIANGLES, faces, "triangles");
    int[] indices = budget.ints(faces * 3L);
    float[] positions = StlWelder.weld(bytes, indices, budget);
    StlColors colors = StlColors.of(bytes, faces);
    float[] uniform = colors == null ? null : colors.uniform();
    float[] byCorner = colors == null || uniform != null ? null : colors.byCorner(budget);
    if (byCorner != null) {
      positions = Primitives.gather(positions, 3, indices, budget);
      indices = Indices.sequence(indices.length, budget);
    }
    int material =
        uniform == null
            ? scene.defaultMaterial(MODE, byCorner != null)
            : scene.addMaterial(ClassicMaterial.plain("", uniform, 0.5f, false));
    Primitive part = Primitives.plain(MODE, positions, null, null, byCorner, indices, material);
    scene.addObject(
        "",
        Transform.IDENTITY,
        List.of(
            byCorner == null
                ? CreaseNormals.addToWelded(part, budget)
                : CreaseNormals.addTo(part, budget)));
  }
}
