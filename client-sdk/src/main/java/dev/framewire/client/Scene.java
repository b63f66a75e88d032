package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.ViewOptions;
import dev.framewire.v1.SceneSource;
import io.grpc.Deadline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A model that a client can render. It is immutable and thread-safe, and holds nothing on the
 * server: whenever a server lacks one of its files, the call that needs the file sends it.
 *
 * <p>A scene stands for its files as they were when first read. To see later changes, open the path
 * again. If a large file has changed and a server then needs the old content, the call fails with
 * {@link Reason#ASSET_MISSING}.
 *
 * <p>Calls throw {@link FramewireException}. A blocking call runs its callbacks on the caller's
 * thread, and an interrupt cancels it. An asynchronous call runs them on a thread of the client's,
 * one at a time, and cancelling the returned future cancels it. Either stops the server's work.
 */
public final class Scene {
  private final Connection connection;
  private final @Nullable SceneFiles files;
  private final @Nullable UpAxis up;
  private final boolean strict;
  private final @Nullable Duration timeout;
  private final @Nullable Consumer<? super Progress> listener;

  Scene(Connection connection, @Nullable SceneFiles files, @Nullable Duration timeout) {
    this(connection, files, null, false, timeout, null);
  }

  private Scene(
      Connection connection,
      @Nullable SceneFiles files,
      @Nullable UpAxis up,
      boolean strict,
      @Nullable Duration timeout,
      @Nullable Consumer<? super Progress> listener) {
    this.connection = connection;
    this.files = files;
    this.up = up;
    this.strict = strict;
    this.timeout = timeout;
    this.listener = listener;
  }

  /**
   * Takes side files from this folder and below, and from nowhere else. By default they come from
   * the model's folder and below, and images also from a sibling with a name such as {@code
   * textures}. Hidden files are never sent.
   */
  public Scene withAssetRoot(Path folder) {
    return new Scene(
        connection,
        files == null ? null : files.withAssetRoot(folder),
        up,
        strict,
        timeout,
        listener);
  }

  /** Overrides the model's own up axis. */
  public Scene withUp(UpAxis axis) {
    return new Scene(connection, files, requireNonNull(axis), strict, timeout, listener);
  }

  /** Makes any warning fail a render, with {@link Reason#STRICT_WARNING}. */
  public Scene withStrict(boolean failOnWarning) {
    return new Scene(connection, files, up, failOnWarning, timeout, listener);
  }

  /** Limits the time of each call, with its uploads, its retries and all its frames. */
  public Scene withTimeout(Duration limit) {
    return new Scene(connection, files, up, strict, FramewireClient.positive(limit), listener);
  }

  /** Reports each piece of a file that is sent, and each frame that is delivered. */
  public Scene withProgress(Consumer<? super Progress> progress) {
    return new Scene(connection, files, up, strict, timeout, requireNonNull(progress));
  }

  /** Has a server read the model, sending what it lacks, and describes it. */
  public SceneInfo inspect() {
    return new InspectCall(this).run();
  }

  /** As {@link #inspect}, without blocking. */
  public CompletableFuture<SceneInfo> inspectAsync() {
    return connection.async(new InspectCall(this)::run);
  }

  /** Renders one view. */
  public Frame render(View view) {
    return single(view, null).get();
  }

  /**
   * Renders many views, pipelined. The consumer gets each frame once, in order, even if a replica
   * is lost on the way. While it runs, the server gets only a few frames ahead. If it throws, the
   * call is cancelled and the exception passed on.
   */
  public void render(List<View> views, Consumer<? super Frame> consumer) {
    new RenderCall(this, views, null, consumer).run();
  }

  /** As {@link #render(View)}, without blocking. */
  public CompletableFuture<Frame> renderAsync(View view) {
    return connection.async(single(view, null));
  }

  /** As {@link #render(List, Consumer)}, without blocking. */
  public CompletableFuture<@Nullable Void> renderAsync(
      List<View> views, Consumer<? super Frame> consumer) {
    var call = new RenderCall(this, views, null, consumer);
    return connection.<@Nullable Void>async(
        () -> {
          call.run();
          return null;
        });
  }

  /**
   * Renders one view straight to a file, so that a frame of any size needs little memory. The file
   * appears whole or not at all. A view with no format takes it from the file's name.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Frame renderTo(View view, Path file) {
    return single(view.forFile(file), index -> file).get();
  }

  /**
   * Renders each view to the file at the same index, as {@link #renderTo(View, Path)} does, and
   * then gives its frame to the consumer.
   */
  public void renderTo(List<View> views, List<Path> outputs, Consumer<? super Frame> consumer) {
    if (views.size() != outputs.size()) {
      throw ViewOptions.invalid(
          "outputs", outputs.size() + " files", "one for each of " + views.size() + " views");
    }
    List<Path> paths = List.copyOf(outputs);
    var named = new ArrayList<View>();
    for (View view : views) {
      named.add(view.forFile(paths.get(named.size())));
    }
    new RenderCall(this, named, paths::get, consumer).run();
  }

  /**
   * Opens a render stream, and returns when a server has loaded the scene. A timeout applies only
   * to that. The listener gets each frame, on the stream's thread; while it runs, the stream waits.
   */
  public RenderStream openStream(StreamOptions options, Consumer<? super StreamFrame> onFrame) {
    return new RenderStream(this, options, requireNonNull(onFrame));
  }

  /**
   * As {@link #openStream(StreamOptions, Consumer)}, for {@link RenderStream#frames} or for no
   * frames.
   */
  public RenderStream openStream(StreamOptions options) {
    return openStream(options, frame -> {});
  }

  Connection connection() {
    return connection;
  }

  /** Null for the empty scene. */
  @Nullable SceneFiles files() {
    return files;
  }

  boolean isStrict() {
    return strict;
  }

  /** The scene on the wire, with every side file known so far. Empty for the empty scene. */
  Optional<SceneSource> source() {
    if (files == null) {
      return Optional.empty();
    }
    SceneSource.Builder source = files.source();
    return Optional.of((up == null ? source : source.setUp(up.toProto())).build());
  }

  /** The route of a new call. */
  Route route() {
    return files == null ? Route.any() : files.route();
  }

  /** The retry state of a new call, whose timeout starts now. */
  Backoff backoff() {
    return new Backoff(
        connection,
        route(),
        timeout == null
            ? null
            : Deadline.after(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS));
  }

  void report(Progress progress) {
    if (listener != null) {
      listener.accept(progress);
    }
  }

  List<Warning> warnings(List<dev.framewire.v1.Warning> warnings) {
    var list = new ArrayList<Warning>();
    for (var warning : warnings) {
      boolean missing = files != null && warning.getCode().equals(Reason.FILE_MISSING.name());
      list.add(
          new Warning(
              warning.getCode(),
              missing
                  ? requireNonNull(files).explain(warning.getMessage())
                  : warning.getMessage()));
    }
    return List.copyOf(list);
  }

  /** The failure, with a word on why a file that it names was not sent. */
  FramewireException explain(FramewireException failure) {
    if (files == null
        || (failure.reason() != Reason.FILE_MISSING && failure.reason() != Reason.STRICT_WARNING)) {
      return failure;
    }
    String message = files.explain(failure.getMessage());
    return message.equals(failure.getMessage())
        ? failure
        : FramewireException.of(failure.reason(), message);
  }

  private Supplier<Frame> single(View view, @Nullable IntFunction<Path> file) {
    var frames = new ArrayList<Frame>(1);
    var call = new RenderCall(this, List.of(view), file, frames::add);
    return () -> {
      call.run();
      return frames.get(0);
    };
  }
}
