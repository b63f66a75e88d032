package dev.framewire.server.engine.stream;

import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.cache.SceneLoader;
import dev.framewire.server.engine.cache.SceneRequest;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.RenderScene;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a stream's model and environment loaded, and its worker chosen. The call's thread uses it.
 */
final class StreamScene implements AutoCloseable {
  private final Engine engine;
  private final Call call;
  private final FileSource files;
  private final SceneLoader loader;
  private final RenderScene first;
  private @Nullable Pinned<Environment> environment;
  private @Nullable Pinned<Worker> worker;

  StreamScene(Engine engine, Call call, @Nullable SceneRequest source, FileSource files) {
    this.engine = engine;
    this.call = call;
    this.files = files;
    loader = engine.models().loader(call, files);
    try {
      first = loader.scene(source);
    } catch (RuntimeException | Error e) {
      loader.close();
      throw e;
    }
  }

  /** As the stream started with it. */
  RenderScene scene() {
    return first;
  }

  SceneLoader loader() {
    return loader;
  }

  Worker worker() {
    if (worker == null) {
      worker = engine.devices().workerFor(call, scene());
    }
    return worker.get();
  }

  /** Loads a view's environment, which takes the place of the last one if {@code use} returns. */
  <T> T withEnvironment(FrameRequest request, Function<Environment, T> use) {
    Pinned<Environment> next;
    try {
      next = engine.models().environment(call, request.environment(), files);
    } finally {
      // A stream shares its worker step by step, and needs a scheduling slot only to read files.
      call.endTurn();
    }
    Pinned<Environment> spare = next;
    try {
      T result = use.apply(next.get());
      spare = environment;
      environment = next;
      return result;
    } finally {
      Optional.ofNullable(spare).ifPresent(Pinned::close);
    }
  }

  @Override
  public void close() {
    Stream.of(worker, environment).filter(Objects::nonNull).forEach(Pinned::close);
    loader.close();
  }
}
