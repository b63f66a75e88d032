package dev.framewire.server.importer.assimp;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Reads the meshes and lines of a text DXF file through Assimp, and warns of what that skips. */
public final class DxfReader implements ModelReader {
  private static final Pattern START =
      Pattern.compile("AutoCAD Binary DXF|(?:999\\s++.*+\\s++){0,99}+0\\s++SECTION\\s");

  /** The entities that have a shape, but that Assimp does not read. */
  private static final Set<String> SKIPPED =
      Set.of(
          "3DSOLID",
          "ARC",
          "BODY",
          "CIRCLE",
          "ELLIPSE",
          "LWPOLYLINE",
          "MESH",
          "REGION",
          "SOLID",
          "SPLINE",
          "SURFACE");

  @Override
  public Format format() {
    return new Format("dxf", "DXF", List.of("dxf"), UpAxis.Z);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return Match.LIKELY.when(START.matcher(head).lookingAt());
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    ByteBuffer bytes = Encodings.narrow(input.bytes(), input.budget());
    if (Bytes.matches(bytes, 0, "AutoCAD")) {
      throw new Failure(
          Reason.UNSUPPORTED_FORMAT, "binary DXF is not supported: save the drawing as text DXF");
    }
    var in = new TextScanner(bytes, input.name(), input.budget());
    var skipped = new TreeSet<String>();
    boolean ended = false;
    // Lines come in pairs of a group code and a value, and code 0 starts an entity.
    for (; !ended && in.anyWord(); in.nextLine()) {
      boolean entity = in.is("0");
      if (in.nextLine() && entity && in.word()) {
        ended = in.is("eof");
        if (SKIPPED.contains(in.text())) {
          skipped.add(in.text());
        }
      }
    }
    if (!ended) {
      scene.warnings.add(
          Warnings.Code.INVALID_GEOMETRY, "the DXF file has no EOF, and may be truncated");
    }
    String note = "these DXF entities are not supported: " + String.join(", ", skipped);
    try {
      AssimpTask.read(format(), bytes, input, scene);
    } catch (Failure e) {
      boolean empty = e.reason() == Reason.NO_GEOMETRY || e.reason() == Reason.INVALID_MODEL;
      throw empty && !skipped.isEmpty() ? new Failure(e.reason(), e.getMessage() + "; " + note) : e;
    }
    if (!skipped.isEmpty()) {
      scene.warnings.add(Warnings.Code.INVALID_GEOMETRY, note);
    }
  }
}
