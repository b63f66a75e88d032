package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.cache.SceneLoader;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.Snapshot;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneObject;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.SceneLayout;
import dev.framewire.server.scene.SceneLight;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Adds, changes and removes a stream's objects and lights. The call's thread uses it. */
final class ObjectCommands {
  private final Call call;
  private final SceneLoader loader;
  private final SceneState state;

  ObjectCommands(Call call, SceneLoader loader, SceneState state) {
    this.call = call;
    this.loader = loader;
    this.state = state;
  }

  /** {@code check} may refuse the new state, by throwing. */
  void execute(Command.OnObjects command, Consumer<Snapshot> check) {
    RenderScene old = state.scene();
    try {
      int removed =
          command instanceof Command.RemoveObject remove ? old.indexOf(remove.name()) : -1;
      RenderScene next =
          removed < 0 ? apply(command, old) : old.withObjects(without(old.objects(), removed));
      next.check(call.limits());
      state.setScene(next, removed, check);
    } finally {
      release();
    }
  }

  /** Loads the textures of a view's changes to objects, ahead of the view itself. */
  void loadTextures(View view) {
    try {
      state.setTextures(loader.withTextures(state.scene(), view.objects().stream()).textures());
    } finally {
      call.endTurn();
    }
  }

  /** Unpins the models and textures that the stream no longer shows. */
  void release() {
    // A stream shares its worker step by step, and needs a scheduling slot only to read files.
    call.endTurn();
    state.dropUnusedTextures();
    loader.keepOnly(state.scene());
  }

  private RenderScene apply(Command.OnObjects command, RenderScene old) {
    if (command instanceof Command.AddObject add) {
      List<SceneObject> objects = new ArrayList<>(old.objects());
      objects.add(
          SceneLayout.about(
              "object",
              objects.size(),
              add.values().name(),
              () -> loader.object(add.model(), add.values())));
      return loader.withTextures(old.withObjects(objects), Stream.of(add.values()));
    }
    if (command instanceof Command.ChangeObject change) {
      return loader.withTextures(
          old.withObjects(old.changed(List.of(change.change()))), Stream.of(change.change()));
    }
    if (command instanceof Command.SetLight set) {
      if (set.light().name().isEmpty()) {
        throw Failure.invalid("name", "none", "one by which to change the light");
      }
      List<SceneLight> lights = new ArrayList<>(old.lights());
      int index = lights.stream().map(SceneLight::name).toList().indexOf(set.light().name());
      if (index < 0) {
        lights.add(set.light());
      } else {
        lights.set(index, set.light());
      }
      return old.withLights(lights);
    }
    return old.withLights(
        without(
            old.lights(),
            Names.indexOf(
                "light", ((Command.RemoveLight) command).name(), old.lights(), SceneLight::name)));
  }

  private static <T> List<T> without(List<T> items, int index) {
    List<T> rest = new ArrayList<>(items);
    rest.remove(index);
    return rest;
  }
}
