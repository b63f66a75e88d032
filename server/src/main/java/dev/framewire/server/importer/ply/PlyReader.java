package dev.framewire.server.importer.ply;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;

/** Reads PLY, in text and binary. */
public final class PlyReader implements ModelReader {
  private static final Pattern MAGIC = Pattern.compile("(?i)ply[ \\t]*+[\\r\\n]");

  @Override
  public Format format() {
    return new Format("ply", "PLY", List.of("ply"), UpAxis.Y);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return Match.LIKELY.when(MAGIC.matcher(head).lookingAt());
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    PlyParser.read(input, scene);
  }
}
