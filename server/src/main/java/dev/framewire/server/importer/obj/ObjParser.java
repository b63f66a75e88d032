package dev.framewire.server.importer.obj;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.io.NumberCursor;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.mesh.Corners;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Polygons;
import dev.framewire.server.importer.mesh.Positions;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses one OBJ file. Each object or group becomes a node. */
final class ObjParser {
  /** Some exporters start a group for every face. Those past this many join the last one. */
  private static final int MAX_GROUPS = 10_000;

  /** Where the author asks for smoothing, only the sharpest edges stay. */
  private static final double SMOOTH_DEGREES = 70;

  private record Part(Primitive.Mode mode, int material, boolean hasNormals, boolean smooth) {}

  private final Budget budget;
  private final SceneBuilder scene;
  private final TextScanner in;
  private final NumberCursor cursor;
  private final Map<String, Integer> materials;
  private final Positions positions;
  private final Polygons polygons;
  private final FloatList colors;
  // These two start with a default for corners that have none, so that OBJ's numbers from 1 fit.
  private final FloatList texCoords;
  private final FloatList normals;
  private final IntList facePositions;
  private final IntList faceDetails;
  private final long[] fields = new long[3];
  private final Map<String, Map<Part, Corners>> groups = new LinkedHashMap<>();
  private Map<Part, Corners> group = new LinkedHashMap<>();
  private String groupName = "";
  private int material;
  private boolean smooth;
  private boolean polypainted;
  private @Nullable Corners current;
  private @Nullable Part currentPart;
  private final long maxElements;
  private long elements;

  private ObjParser(ModelInput source, SceneBuilder scene) {
    this.budget = source.budget();
    this.scene = scene;
    maxElements = budget.limits().get(Limit.TRIANGLES);
    ByteBuffer text = Encodings.narrow(source.bytes(), budget);
    materials = ObjMaterials.read(source, new TextScanner(text, source.name(), budget), scene);
    material = materials.getOrDefault("", -1);
    in = new TextScanner(text, source.name(), budget);
    cursor = new NumberCursor(text);
    positions = new Positions(budget);
    polygons = new Polygons(positions, budget);
    colors = new FloatList(budget);
    texCoords = new FloatList(budget);
    texCoords.add(0);
    texCoords.add(0);
    normals = new FloatList(budget);
    normals.add(0, 0, 0);
    facePositions = new IntList(budget);
    faceDetails = new IntList(budget);
  }

  static void read(ModelInput source, SceneBuilder scene) {
    var reader = new ObjParser(source, scene);
    for (reader.readPlainLines(); reader.in.anyWord(); reader.readPlainLines()) {
      reader.statement();
      reader.in.nextLine();
    }
    reader.finish();
  }

  /** Takes lines for as long as they are vertices and faces in their commonest form. */
  private void readPlainLines() {
    int offset = in.position();
    int lines = 0;
    for (cursor.seek(offset);
        cursor.skip('v') ? plainVertex() : cursor.skip('f') && plainFace();
        cursor.seek(offset)) {
      offset = cursor.position();
      budget.poll(++lines);
    }
    in.skipLines(lines, offset);
  }

  private boolean plainVertex() {
    boolean texCoord = cursor.skip('t');
    boolean normal = !texCoord && cursor.skip('n');
    double x = plainNumber();
    double y = plainNumber();
    double z = texCoord ? 0 : plainNumber();
    cursor.skipBlanks();
    if (Double.isNaN(x + y + z) || !cursor.skipLineEnd()) {
      return false;
    }
    if (texCoord) {
      texCoords.add((float) x);
      texCoords.add((float) (1 - y));
    } else if (normal) {
      normals.add((float) x, (float) y, (float) z);
    } else {
      positions.add(x, y, z);
    }
    return true;
  }

  private double plainNumber() {
    return cursor.skipBlanks() ? cursor.decimal() : Double.NaN;
  }

  private boolean plainFace() {
    facePositions.clear();
    faceDetails.clear();
    boolean hasNormals = true;
    for (boolean blank = cursor.skipBlanks(); !cursor.skipLineEnd(); blank = cursor.skipBlanks()) {
      int position = blank ? cursor.index() : -1;
      int texCoord = 0;
      int normal = 0;
      if (cursor.skip('/')) {
        boolean none = cursor.skip('/');
        texCoord = none ? 0 : cursor.index();
        normal = none || cursor.skip('/') ? cursor.index() : 0;
      }
      if (position <= 0 || texCoord < 0 || normal < 0) {
        return false;
      }
      facePositions.add(position - 1);
      faceDetails.add(texCoord);
      faceDetails.add(normal);
      hasNormals &= normal != 0;
    }
    face(hasNormals);
    return true;
  }

  private void statement() {
    if (in.is("v")) {
      vertex();
    } else if (in.is("f")) {
      face(readCorners());
    } else if (in.is("vt")) {
      texCoords.add((float) in.nextNumber());
      texCoords.add((float) (1 - (in.argument() ? in.number() : 0)));
    } else if (in.is("vn")) {
      normals.add((float) in.nextNumber(), (float) in.nextNumber(), (float) in.nextNumber());
    } else if (in.is("l")) {
      Corners corners = corners(Primitive.Mode.LINES, readCorners());
      for (int i = 0; i + 1 < facePositions.size(); i++) {
        add(corners, i);
        add(corners, i + 1);
      }
      count(Math.max(0, facePositions.size() - 1));
    } else if (in.is("p")) {
      Corners corners = corners(Primitive.Mode.POINTS, readCorners());
      for (int i = 0; i < facePositions.size(); i++) {
        add(corners, i);
      }
      count(facePositions.size());
    } else if (in.is("#mrgb") && in.word()) {
      polypaint(in.text());
    } else if (in.is("usemtl")) {
      material = materials.getOrDefault(TextScanner.unquote(in.rest()), -1);
    } else if (in.is("s")) {
      smooth = in.word() && !in.is("off") && !in.is("0");
    } else if ((in.is("o") || in.is("g")) && groups.size() < MAX_GROUPS) {
      groupName = TextScanner.unquote(in.rest());
      group = groups.getOrDefault(groupName, new LinkedHashMap<>());
      current = null;
    }
  }

  private void vertex() {
    positions.add(in.nextNumber(), in.nextNumber(), in.nextNumber());
    if (!in.argument()) {
      return;
    }
    double red = in.number();
    // One more number is a weight, and three are a colour.
    if (in.argument()) {
      double green = in.number();
      double blue = in.argument() ? in.number() : 0;
      double one = Math.max(red, Math.max(green, blue)) > 1.5 ? 255 : 1;
      padColors(positions.count() - 1);
      colors.add(Floats.linear(red / one), Floats.linear(green / one), Floats.linear(blue / one));
      colors.add(1);
    }
  }

  /** ZBrush lists vertex colours in comments, as eight hex digits each: a mask, then RGB. */
  private void polypaint(String digits) {
    if (digits.length() % 8 != 0 || !digits.chars().allMatch(HexFormat::isHexDigit)) {
      return;
    }
    polypainted = true;
    for (int at = 0; at < digits.length(); at += 8) {
      for (int c = 1; c < 4; c++) {
        colors.add(
            Floats.linear(HexFormat.fromHexDigits(digits, at + c * 2, at + c * 2 + 2) / 255.0));
      }
      colors.add(1);
    }
  }

  private void padColors(int vertices) {
    while (colors.size() / 4 < vertices) {
      colors.add(0.6f, 0.6f, 0.6f);
      colors.add(1);
    }
  }

  private void face(boolean hasNormals) {
    Corners corners = corners(Primitive.Mode.TRIANGLES, hasNormals);
    if (facePositions.size() < 3) {
      scene.warnings.add(
          Warnings.Code.INVALID_GEOMETRY, "faces with fewer than three corners are left out");
    }
    IntList triangles = polygons.triangulate(facePositions);
    count(triangles.size() / 3);
    for (int i = 0; i < triangles.size(); i++) {
      add(corners, triangles.get(i));
    }
  }

  /** Reads a line's corners, and tells whether all have normals. */
  private boolean readCorners() {
    facePositions.clear();
    faceDetails.clear();
    boolean hasNormals = true;
    while (in.argument()) {
      in.fields(fields);
      if (fields[0] == 0) {
        throw in.unexpected("a vertex number from 1");
      }
      facePositions.add(absolute(fields[0], positions.count()) - 1);
      faceDetails.add(absolute(fields[1], texCoords.size() / 2 - 1));
      faceDetails.add(absolute(fields[2], normals.size() / 3 - 1));
      hasNormals &= fields[2] != 0;
    }
    return hasNormals;
  }

  /** A negative number counts back from here. Others may point ahead, and are checked later. */
  private int absolute(long number, int count) {
    if (number < -count || number > Integer.MAX_VALUE) {
      throw in.unexpected("an index in range, of the " + count + " so far");
    }
    return (int) (number < 0 ? count + 1 + number : number);
  }

  private void add(Corners corners, int corner) {
    corners.add(
        facePositions.get(corner), faceDetails.get(corner * 2), faceDetails.get(corner * 2 + 1));
  }

  private void count(int more) {
    elements += more;
    if (elements > maxElements) {
      budget.check(Limit.TRIANGLES, elements, "triangles");
    }
  }

  private Corners corners(Primitive.Mode mode, boolean hasNormals) {
    Part part = currentPart;
    boolean smoothed = smooth && !hasNormals;
    if (current == null
        || part == null
        || part.mode != mode
        || part.material != material
        || part.hasNormals != hasNormals
        || part.smooth != smoothed) {
      currentPart = new Part(mode, material, hasNormals, smoothed);
      groups.putIfAbsent(groupName, group);
      current = group.computeIfAbsent(currentPart, key -> new Corners(budget));
    }
    return current;
  }

  private void finish() {
    if (normals.size() == 3) {
      scene.noteAllNormalsComputed();
    }
    if (colors.size() > 0) {
      padColors(positions.count());
    }
    if (elements == 0 && positions.count() > 0) {
      count(positions.count());
      boolean hasNormals = normals.size() / 3 - 1 == positions.count();
      Corners cloud = corners(Primitive.Mode.POINTS, hasNormals);
      for (int i = 0; i < positions.count(); i++) {
        cloud.add(i, 0, hasNormals ? i + 1 : 0);
      }
    }
    groups.forEach(
        (name, parts) -> {
          var primitives = new ArrayList<Primitive>();
          parts.forEach((part, corners) -> primitives.add(primitive(part, corners.finish())));
          scene.addObject(name, positions.transform(), primitives);
        });
  }

  private Primitive primitive(Part part, Corners.Vertices vertices) {
    int[] picks = vertices.positions();
    if (picks.length > 0 && Indices.highest(picks) >= positions.count()) {
      throw BadModel.expected(
          "vertex index of a face", Indices.highest(picks) + 1L, "1 to " + positions.count());
    }
    // A texture beside polypaint was baked from it, and the two would darken each other.
    boolean textured =
        part.material >= 0
            && scene.materials.get(part.material).textures().containsKey(Slot.BASE_COLOR);
    boolean colored = colors.size() > 0 && !(polypainted && textured);
    Primitive primitive =
        Primitives.plain(
            part.mode,
            Primitives.gather(positions.toArray(), 3, picks, budget),
            part.hasNormals ? gather(normals, 3, vertices.details(), "normal") : null,
            gather(texCoords, 2, vertices.texCoords(), "texture coordinate"),
            colored ? Primitives.gather(colors.toArray(), 4, picks, budget) : null,
            vertices.indices(),
            part.material >= 0 ? part.material : scene.defaultMaterial(part.mode, colored));
    return CreaseNormals.addTo(
        primitive, part.smooth ? SMOOTH_DEGREES : CreaseNormals.CRISP_DEGREES, budget);
  }

  /** Null if the corners use none, or the file has none: some exporters number them regardless. */
  private float @Nullable [] gather(FloatList values, int width, int[] picks, String what) {
    int count = values.size() / width - 1;
    int highest = Indices.highest(picks);
    if (count == 0 || highest == 0) {
      return null;
    }
    if (highest > count) {
      throw BadModel.expected(what + " index of a face", highest, "1 to " + count);
    }
    return Primitives.gather(values.toArray(), width, picks, budget);
  }
}
