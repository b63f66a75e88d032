package dev.framewire.server.render.scene;

import dev.framewire.server.base.Warning;
import dev.framewire.server.scene.SceneCamera;
import java.util.List;

/** What an object of a scene shows: a model, or another scene. Thread-safe. */
public sealed interface ObjectContent permits Model, RenderScene {
  /** Each model once. */
  List<Model> models();

  int nodeCount();

  /** The cameras, at the indices that a pose gives them. */
  List<SceneCamera> cameras();

  /** Those of importing. */
  List<Warning> warnings();

  /** As drawn in the rest pose. */
  DrawCounts counts();

  /** Where everything is. An animation or a variant that a model lacks leaves it as it is. */
  ScenePose pose(PoseRequest request);
}
