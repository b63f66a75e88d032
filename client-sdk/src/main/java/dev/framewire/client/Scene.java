package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.ViewOptions;
import io.grpc.Deadline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A model, a scene file, or objects and lights, that a client can render. It is immutable and
 * thread-safe, and holds nothing on the server: whenever a server lacks one of its files, the call
 * that needs the file sends it.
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
  private final SceneContent content;
  private final boolean strict;
  private final @Nullable Duration timeout;
  private final @Nullable Consumer<? super Progress> listener;

  Scene(Connection connection, SceneContent content, @Nullable Duration timeout) {
    this(connection, content, false, timeout, null);
  }

  private Scene(
      Connection connection,
      SceneContent content,
      boolean strict,
      @Nullable Duration timeout,
      @Nullable Consumer<? super Progress> listener) {
    this.connection = connection;
    this.content = content;
    this.strict = strict;
    this.timeout = timeout;
    this.listener = listener;
  }

  /**
   * Takes side files from this folder and below, and from nowhere else. By default they come from
   * the model's folder and below, and images also from a sibling with a name such as {@code
   * textures}. Hidden files are never sent.
   *
   * @throws IllegalStateException for a scene of objects, where each model has its own
   */
  public Scene withAssetRoot(Path folder) {
    return withModel(model -> new Model(model.files().withAssetRoot(folder), model.up()));
  }

  /**
   * Overrides the model's own up axis.
   *
   * @throws IllegalStateException for a scene of objects, where each model has its own
   */
  public Scene withUp(UpAxis axis) {
    requireNonNull(axis);
    return withModel(model -> new Model(model.files(), axis));
  }

  /** As {@link #withObjects}, for one. */
  public Scene withObject(SceneObject object) {
    return withObjects(List.of(object));
  }

  /**
   * Adds objects after those that the scene has. A plain model becomes object 0, with no name. A
   * scene file cannot be added to.
   */
  public Scene withObjects(List<SceneObject> objects) {
    return withContent(composition().with(objects, List.of()));
  }

  /** Adds a light, as {@link #withObjects} adds objects. */
  public Scene withLight(Light light) {
    return withContent(composition().with(List.of(), List.of(light)));
  }

  /** Makes any warning fail a render, with {@link Reason#STRICT_WARNING}. */
  public Scene withStrict(boolean failOnWarning) {
    return new Scene(connection, content, failOnWarning, timeout, listener);
  }

  /** Limits the time of each call, with its uploads, its retries and all its frames. */
  public Scene withTimeout(Duration limit) {
    return new Scene(connection, content, strict, FramewireClient.positive(limit), listener);
  }

  /**
   * Reports each piece of a file that is sent, each frame that is delivered, and how far a clip is
   * drawn.
   */
  public Scene withProgress(Consumer<? super Progress> progress) {
    return new Scene(connection, content, strict, timeout, requireNonNull(progress));
  }

  /** Has a server read the model, sending what it lacks, and describes it. */
  public SceneInfo inspect() {
    return new InspectCall(this, backoff()).run();
  }

  /** As {@link #inspect}, without blocking. */
  public CompletableFuture<SceneInfo> inspectAsync() {
    return connection.async(new InspectCall(this, backoff())::run);
  }

  /** Renders one view. */
  public Frame render(View view) {
    return single(view, null).get();
  }

  /**
   * Renders many views, pipelined. The consumer gets each frame once, in order, even if a replica
   * is lost on the way. While it runs, the server gets only a few frames ahead. If it throws, the
   * call is cancelled and the exception passed on.
   *
   * <p>A lone view that plays gives many frames, and views with a clip's format give one.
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
    return single(view.forFile(file), file).get();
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
    boolean oneEach =
        named.size() > 1
            ? !named.get(0).format().isClip()
            : named.stream().noneMatch(view -> view.plays() && !view.format().isClip());
    if (!oneEach) {
      throw new IllegalArgumentException(
          "these views do not give one frame each: use renderClipTo for a clip, or FrameFiles for a played animation");
    }
    renderTo(named, (index, count) -> paths.get(index), consumer);
  }

  /**
   * As {@link #render(List, Consumer)}, with each frame streamed to a file first. The views need a
   * format, or else give PNG.
   */
  public void renderTo(List<View> views, FrameFiles outputs, Consumer<? super Frame> consumer) {
    new RenderCall(this, views, requireNonNull(outputs), consumer).run();
  }

  /**
   * Makes one clip of all the views, or of one that {@linkplain View#withPlay plays}, in memory.
   * The format is the first view's, or else MP4. After a lost replica the clip starts again.
   */
  public Frame renderClip(List<View> views) {
    return single(asClip(views, Format.MP4), null).get();
  }

  /**
   * As {@link #renderClip}, straight to a file, so that a clip of any length needs little memory.
   * The file appears whole or not at all. Views with no format take it from the file's name.
   */
  public Frame renderClipTo(List<View> views, Path file) {
    return single(asClip(views, Format.ofFile(file).orElse(Format.MP4)), file).get();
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

  SceneContent content() {
    return content;
  }

  Scene withContent(SceneContent other) {
    return new Scene(connection, other, strict, timeout, listener);
  }

  boolean isStrict() {
    return strict;
  }

  /** The retry state of a new call, whose timeout starts now. */
  Backoff backoff() {
    return backoff(content.route());
  }

  Backoff backoff(Route route) {
    return new Backoff(
        connection,
        route,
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
      boolean missing = warning.getCode().equals(Reason.FILE_MISSING.name());
      list.add(
          new Warning(
              warning.getCode(),
              missing ? content.explain(warning.getMessage()) : warning.getMessage()));
    }
    return List.copyOf(list);
  }

  /** The failure, with a word on why a file that it names was not sent. */
  FramewireException explain(FramewireException failure) {
    if (failure.reason() != Reason.FILE_MISSING && failure.reason() != Reason.STRICT_WARNING) {
      return failure;
    }
    String message = content.explain(failure.getMessage());
    return message.equals(failure.getMessage())
        ? failure
        : FramewireException.of(failure.reason(), message);
  }

  private Scene withModel(UnaryOperator<Model> change) {
    if (content instanceof Model model) {
      return withContent(change.apply(model));
    } else if (composition().isEmpty()) {
      return this;
    }
    throw new IllegalStateException(
        "set the up axis and the asset root on each model, before it is made an object");
  }

  private Composition composition() {
    return content instanceof Composition objects
        ? objects
        : new Composition(List.of(SceneObject.of("", this)), List.of());
  }

  private Supplier<Frame> single(View view, @Nullable Path file) {
    if (view.plays() && !view.format().isClip()) {
      throw ViewOptions.invalid(
          "format",
          view.format().name(),
          "a clip's, since the view plays; or render a list of views for many stills");
    }
    return single(List.of(view), file);
  }

  private Supplier<Frame> single(List<View> views, @Nullable Path file) {
    var frames = new ArrayList<Frame>(1);
    var call =
        new RenderCall(this, views, file == null ? null : (index, count) -> file, frames::add);
    return () -> {
      call.run();
      return frames.get(0);
    };
  }

  /** The views, all in the first one's format, or in the fallback if it has none. */
  private static List<View> asClip(List<View> views, Format fallback) {
    if (views.isEmpty()) {
      throw ViewOptions.invalid("views", "none", "1 or more");
    }
    Format chosen = views.get(0).hasFormat() ? views.get(0).format() : fallback;
    Format format = chosen == Format.WEBP ? Format.ANIMATED_WEBP : chosen;
    if (!format.isClip()) {
      throw ViewOptions.invalid("format", format.name(), "MP4, WEBM, GIF or ANIMATED_WEBP");
    }
    return views.stream().map(view -> view.withFormat(format)).toList();
  }
}
