package dev.framewire.server.importer.assimp;

import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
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
      List<SceneCamera> cameras) {}

  @Override
  public Class<Result> resultType() {
    return Result.class;
  }

  @Override
  public Result run(Budget budget) {
    return AssimpModel.read(this, budget);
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
    scene.nodes.addAll(model.nodes());
    scene.roots.add(0);
    scene.meshes.addAll(model.meshes());
    scene.skins.addAll(model.skins());
    scene.animations.addAll(model.animations());
    scene.cameras.addAll(model.cameras());
  }
}
