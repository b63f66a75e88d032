package dev.framewire.server.importer.assimp;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;

/** Reads COLLADA, through Assimp, which also applies the file's up axis. */
public final class ColladaReader implements ModelReader {
  @Override
  public Format format() {
    return new Format("collada", "COLLADA", List.of("dae", "zae"), UpAxis.Y);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return (head.contains("<COLLADA") ? Match.LIKELY : Match.POSSIBLE).when(head.startsWith("<"));
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    AssimpTask.read(format(), Encodings.narrow(input.bytes(), input.budget()), input, scene);
  }
}
