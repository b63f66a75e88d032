package dev.framewire.server.importer.threemf;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Xml;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads 3MF packages. */
public final class ThreeMfReader implements ModelReader {
  private static final String RELATIONSHIPS = "_rels/.rels";

  @Override
  public Format format() {
    return new Format("3mf", "3MF", List.of("3mf"), UpAxis.Z);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return Match.NONE;
  }

  @Override
  public @Nullable String rootEntry(Zip zip, Budget budget) {
    String root =
        zip.sizes().keySet().stream()
            .filter(name -> SideFiles.hasExtension(name, "model"))
            .findFirst()
            .orElse(null);
    if (root == null || !zip.files().containsKey(RELATIONSHIPS)) {
      return zip.files().containsKey("3D/3dmodel.model") ? root : null;
    }
    SideFiles files = SideFiles.closed(zip.files(), budget);
    var xml = new Xml(files.open(RELATIONSHIPS), RELATIONSHIPS, budget);
    while (xml.next()) {
      if (xml.text("Type").endsWith("/3dmodel")) {
        root = Zip.path(xml.text("Target"));
      }
    }
    return ThreeMfBuild.findPart(files, root);
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    scene.noteAllNormalsComputed();
    new ThreeMfBuild(input.name(), input.files(), scene, input.budget()).build();
  }
}
