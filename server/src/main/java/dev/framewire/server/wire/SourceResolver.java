package dev.framewire.server.wire;

import dev.framewire.server.base.Failure;
import dev.framewire.server.source.SourceFiles;
import dev.framewire.v1.Command;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.View;

/** Rewrites the NAME/PATH fields of a message as the digests that {@link Requests} takes. */
public record SourceResolver(SourceFiles files) {
  public RenderJob job(RenderJob job) {
    RenderJob.Builder resolved = job.toBuilder().clearViews();
    if (job.hasScene()) {
      resolved.setScene(scene(job.getScene()));
    }
    job.getViewsList().forEach(view -> resolved.addViews(view(view)));
    return resolved.build();
  }

  public SceneSource scene(SceneSource scene) {
    SceneSource.Builder resolved = model(scene).toBuilder().clearModels();
    scene.getModelsList().forEach(model -> resolved.addModels(model(model)));
    return resolved.build();
  }

  View view(View view) {
    if (view.getEnvironmentPath().isEmpty()) {
      return view;
    }
    if (view.hasEnvironment()) {
      throw Failure.invalid(
          "environment_path", view.getEnvironmentPath(), "it or environment, not both");
    }
    return view.toBuilder()
        .clearEnvironmentPath()
        .setEnvironment(Replies.digest(files.file("environment", view.getEnvironmentPath())))
        .build();
  }

  Command command(Command command) {
    if (command.hasSetView()) {
      return command.toBuilder().setSetView(view(command.getSetView())).build();
    }
    if (command.hasAddObject()) {
      Command.Builder resolved = command.toBuilder();
      resolved.getAddObjectBuilder().setModel(model(command.getAddObject().getModel()));
      return resolved.build();
    }
    return command;
  }

  private SceneSource model(SceneSource model) {
    String path = model.getPath();
    boolean uploaded = !model.getRoot().isEmpty() || model.getFilesCount() > 0;
    if (path.isEmpty()) {
      if (uploaded) {
        files.addClientModel();
      }
      return model;
    }
    if (uploaded) {
      throw Failure.invalid("path", path, "it or root and files, not both");
    }
    return model.toBuilder()
        .clearPath()
        .setRoot(path)
        .putFiles(path, Replies.digest(files.model("model", path)))
        .setComplete(false)
        .build();
  }
}
