package dev.framewire.server.importer.assimp;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads FBX 2011 and later, through Assimp, which also applies the file's up axis. */
public final class FbxReader implements ModelReader {
  static final String BINARY_MAGIC = "Kaydara FBX Binary";

  /** FBX 7.1, which Autodesk calls FBX 2011. */
  private static final int OLDEST_FBX = 7100;

  private static final Pattern FBX_VERSION = Pattern.compile("FBXVersion:\\s*+([0-9]{1,8})");
  private static final Pattern FBX_COMMENT = Pattern.compile("; FBX ([0-9])\\.([0-9])");

  @Override
  public Format format() {
    return new Format("fbx", "FBX", List.of("fbx"), UpAxis.Y);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return head.startsWith(BINARY_MAGIC)
        ? Match.CERTAIN
        : Match.LIKELY.when(head.startsWith("; FBX") || head.contains("FBXHeaderExtension:"));
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    ByteBuffer bytes = Encodings.narrow(input.bytes(), input.budget());
    checkVersion(bytes, input.head());
    AssimpTask.read(format(), bytes, input, scene);
  }

  private static void checkVersion(ByteBuffer bytes, String head) {

    Matcher field = FBX_VERSION.matcher(head);
    Matcher comment = FBX_COMMENT.matcher(head);
    int version = OLDEST_FBX;
    if (head.startsWith(BINARY_MAGIC)) {
      if (bytes.limit() < 27) {
        throw BadModel.truncated("the FBX file", bytes.limit(), 27);
      }
      version = bytes.getInt(23);
    } else if (field.find()) {
      version = Integer.parseInt(field.group(1));
    } else if (comment.lookingAt()) {
      version = Integer.parseInt(comment.group(1) + comment.group(2) + "00");
    }
    if (version < OLDEST_FBX) {
      throw new Failure(
          Reason.UNSUPPORTED_FORMAT,
          "FBX version %d.%d is older than FBX 2011 (7.1) and is not supported: export the model"
                  .formatted(version / 1000, version / 100 % 10)
              + " again as FBX 2011 or later, or as glTF");
    }
  }
}
