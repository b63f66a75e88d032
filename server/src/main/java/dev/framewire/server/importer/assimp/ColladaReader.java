package dev.framewire.server.importer.assimp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads COLLADA, through Assimp, which also applies the file's up axis. */
public final class ColladaReader implements ModelReader {
  private static final String MANIFEST = "manifest.xml";

  @Override
  public Format format() {
    return new Format("collada", "COLLADA", List.of("dae", "zae"), UpAxis.Y);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return (head.contains("<COLLADA") ? Match.LIKELY : Match.POSSIBLE).when(head.startsWith("<"));
  }

  /** A .zae is a zip whose manifest names the document. */
  @Override
  public @Nullable String rootEntry(Zip zip, Budget budget) {
    if (!zip.files().containsKey(MANIFEST)) {
      return null;
    }
    SideFiles files = SideFiles.closed(zip.files(), budget);
    Matcher root =
        Pattern.compile("<dae_root>([^<#]++)")
            .matcher(Encodings.head(files.open(MANIFEST), budget));
    return root.find()
        ? files.find("", Encodings.decode(root.group(1).trim().getBytes(ISO_8859_1)))
        : null;
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    AssimpTask.read(format(), Encodings.narrow(input.bytes(), input.budget()), input, scene);
  }
}
