package dev.framewire.server.importer.obj;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;

/** Reads Wavefront OBJ, with its MTL files. */
public final class ObjReader implements ModelReader {
  private static final Pattern STATEMENT =
      Pattern.compile("(?m)^[ \\t]*+(?:v(?:[ \\t]++[-+.0-9][-+.,0-9eE]*+){3}|mtllib[ \\t])");

  @Override
  public Format format() {
    return new Format("obj", "OBJ", List.of("obj"), UpAxis.Y);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return STATEMENT.matcher(head).find()
        ? Match.WEAK
        : Match.POSSIBLE.when(head.indexOf('\0') < 0);
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    ObjParser.read(input, scene);
  }
}
