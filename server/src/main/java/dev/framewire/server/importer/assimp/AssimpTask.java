package dev.framewire.server.importer.assimp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.process.ChildTask;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Skin;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Has Assimp read a model in an importer process.
 *
 * @param keepAxes true to ignore the file's up axis
 */
record AssimpTask(Format format, ByteBuffer bytes, boolean keepAxes)
    implements ChildTask<AssimpTask.Result> {
  /**
   * A scene whose root is node 0. It is not yet validated.
   *
   * @param embedded the model's own images, by the names that its materials use
   */
  record Result(
      List<Node> nodes,
      List<Mesh> meshes,
      List<ClassicMaterial> materials,
      Map<String, ByteBuffer> embedded,
      List<Skin> skins,
      List<Animation> animations,
      List<SceneCamera> cameras,
      List<String> warnings) {
    Result withNodes(List<Node> others) {
      return new Result(others, meshes, materials, embedded, skins, animations, cameras, warnings);
    }

    Result withWarning(String warning) {
      return new Result(
          nodes,
          meshes,
          materials,
          embedded,
          skins,
          animations,
          cameras,
          Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }
  }

  @Override
  public Class<Result> resultType() {
    return Result.class;
  }

  @Override
  public Result run(Budget budget) {
    if (format.id().equals("fbx")) {
      FbxProperties.expose(bytes);
    } else if (format.id().equals("off")) {
      blankComments(bytes);
    }
    try {
      return readPrecisely(budget);
    } catch (Failure e) {
      if (e.reason() != Reason.INVALID_MODEL || !format.id().equals("collada")) {
        throw e;
      }
      String text = Bytes.head(bytes, bytes.limit());
      String repaired = ColladaReferences.withoutBroken(text);
      if (repaired.equals(text)) {
        throw e;
      }
      return new AssimpTask(format, budget.direct(repaired.getBytes(ISO_8859_1)), keepAxes)
          .readPrecisely(budget)
          .withWarning("the COLLADA file has empty or broken references, which are left out");
    }
  }

  /** Assimp's OFF reader never returns from some comments, but it skips empty lines. */
  private static void blankComments(ByteBuffer text) {
    boolean comment = false;
    for (int at = 0; at < text.limit(); at++) {
      byte c = text.get(at);
      comment = c == '#' || (comment && c != '\n' && c != '\r');
      if (comment) {
        text.put(at, (byte) '\n');
      }
    }
  }

  private Result readPrecisely(Budget budget) {
    Result result = AssimpModel.read(this, budget);
    MapOrigin origin = MapOrigin.find(result.meshes);
    boolean precise = origin == null;
    ByteBuffer movedFile = origin == null ? null : origin.subtractFrom(format, bytes, budget);
    boolean rounded = MapOrigin.roundsPlacements(result.nodes, result.meshes);
    if (origin != null && movedFile != null) {
      Result moved = AssimpModel.read(new AssimpTask(format, movedFile, keepAxes), budget);
      List<Node> nodes = origin.restore(result, moved);
      if (nodes != null) {
        result = moved.withNodes(nodes);
        precise = true;
      }
    }
    return precise && !rounded
        ? result
        : result.withWarning(
            "the model lies so far from the origin that precision was lost, and its shape may be wrong: move it nearer before exporting it");
  }

  /** The server's side: runs the task, then finds the textures that the model names. */
  static void read(Format format, ByteBuffer bytes, ModelInput source, SceneBuilder scene) {
    Result model =
        source
            .children()
            .call(new AssimpTask(format, bytes, source.upOverridden()), source.budget());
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
    model
        .warnings()
        .forEach(warning -> scene.warnings.add(Warnings.Code.INVALID_GEOMETRY, warning));
    scene.nodes.addAll(model.nodes());
    scene.roots.add(0);
    scene.meshes.addAll(model.meshes());
    scene.skins.addAll(model.skins());
    scene.animations.addAll(model.animations());
    scene.cameras.addAll(model.cameras());
  }
}
