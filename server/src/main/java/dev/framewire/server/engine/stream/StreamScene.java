package dev.framewire.server.engine.stream;

import dev.framewire.server.engine.Call;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.FileSource;
import dev.framewire.server.engine.Held;
import dev.framewire.server.engine.Job;
import dev.framewire.server.engine.Source;
import dev.framewire.server.engine.Worker;
import dev.framewire.server.render.Environment;
import dev.framewire.server.render.Model;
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
  private final Held<Model> model;
  private @Nullable Held<Environment> environment;
  private @Nullable Held<Worker> worker;

  StreamScene(Engine engine, Call call, @Nullable Source source, FileSource files) {
    this.engine = engine;
    this.call = call;
    this.files = files;
    model = engine.scenes().model(call, source, files);
  }

  Model model() {
    return model.get();
  }

  Worker worker() {
    if (worker == null) {
      worker = engine.devices().workerFor(call, model());
    }
    return worker.get();
  }

  /** Loads a view's environment, which takes the place of the last one if {@code use} returns. */
  <T> T light(Job.Shot shot, Function<Environment, T> use) {
    Held<Environment> next;
    try {
      next = engine.scenes().environment(call, shot.environment(), files);
    } finally {
      // A stream shares its worker step by step, and needs a turn only to read files.
      call.endTurn();
    }
    Held<Environment> spare = next;
    try {
      T result = use.apply(next.get());
      spare = environment;
      environment = next;
      return result;
    } finally {
      Optional.ofNullable(spare).ifPresent(Held::close);
    }
  }

  @Override
  public void close() {
    Stream.of(worker, environment, model).filter(Objects::nonNull).forEach(Held::close);
  }
}
