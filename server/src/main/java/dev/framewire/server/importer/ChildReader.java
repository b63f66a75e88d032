package dev.framewire.server.importer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Has an importer process read FBX or COLLADA, and finds the textures that the model names. */
final class ChildReader {
  /** FBX 7.1, which Autodesk calls FBX 2011. */
  private static final int OLDEST_FBX = 7100;

  private static final Pattern FBX_VERSION = Pattern.compile("FBXVersion:\\s*+([0-9]{1,8})");
  private static final Pattern FBX_COMMENT = Pattern.compile("; FBX ([0-9])\\.([0-9])");

  private ChildReader() {}

  static void read(
      ModelInput source, Format format, boolean keepAxes, ChildPool pool, SceneBuilder scene) {
    Budget budget = source.budget();
    ByteBuffer bytes = Encodings.narrow(source.bytes(), budget);
    if (format == Format.FBX) {
      checkVersion(bytes, budget);
    }
    ChildMessage.Model model =
        pool.call(
            new ChildMessage.ReadModel(format, bytes, keepAxes), ChildMessage.Model.class, budget);
    for (ClassicMaterial material : model.materials()) {
      for (ClassicMaterial.Texture texture : material.textures().values()) {
        if (!model.embedded().containsKey(texture.file())) {
          source.files().find(source.name(), texture.file());
        }
      }
    }
    source.files().askClient();
    var images = new HashMap<String, Integer>();
    model.embedded().forEach((name, image) -> images.put(name, scene.images.add(name, image)));
    for (ClassicMaterial material : model.materials()) {
      scene.addMaterial(
          material.resolve(
              scene.images,
              name ->
                  images.computeIfAbsent(
                      name, key -> scene.images.addFile(source.files(), source.name(), name))));
    }
    scene.nodes.addAll(model.nodes());
    scene.roots.add(0);
    scene.meshes.addAll(model.meshes());
    scene.skins.addAll(model.skins());
    scene.animations.addAll(model.animations());
    scene.cameras.addAll(model.cameras());
  }

  private static void checkVersion(ByteBuffer bytes, Budget budget) {
    String head = Format.head(bytes, budget);
    Matcher field = FBX_VERSION.matcher(head);
    Matcher comment = FBX_COMMENT.matcher(head);
    int version = OLDEST_FBX;
    if (head.startsWith(Format.BINARY_FBX)) {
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
