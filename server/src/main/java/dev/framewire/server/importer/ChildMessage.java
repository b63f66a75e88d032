package dev.framewire.server.importer;

import dev.framewire.server.base.Reason;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Skin;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/** What the server and an importer process say to each other: one request, then one reply. */
sealed interface ChildMessage {
  /**
   * Asks for a {@link Model}.
   *
   * @param keepAxes true to ignore the file's up axis
   */
  record ReadModel(Format format, ByteBuffer bytes, boolean keepAxes) implements ChildMessage {}

  /** Asks for {@link Geometry}. */
  record DecodeDraco(List<DracoDecoder.Encoded> streams) implements ChildMessage {}

  /**
   * A scene whose root is node 0. It is not yet checked.
   *
   * @param embedded the model's own images, by the names that its materials use
   */
  record Model(
      List<Node> nodes,
      List<Mesh> meshes,
      List<ClassicMaterial> materials,
      Map<String, ByteBuffer> embedded,
      List<Skin> skins,
      List<Animation> animations,
      List<SceneCamera> cameras)
      implements ChildMessage {}

  record Geometry(List<DracoDecoder.Decoded> streams) implements ChildMessage {}

  record Refused(Reason reason, String message) implements ChildMessage {}
}
