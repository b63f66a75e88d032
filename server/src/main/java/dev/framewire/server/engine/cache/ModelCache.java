package dev.framewire.server.engine.cache;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.importer.FilesNeeded;
import dev.framewire.server.importer.Importer;
import dev.framewire.server.importer.ModelFiles;
import dev.framewire.server.importer.scenefile.SceneFile;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.View;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads models and environments into memory, and keeps them for each tenant. Thread-safe.
 *
 * <p>Its methods block on the call's thread, and may leave the call with a turn.
 */
public final class ModelCache implements AutoCloseable {
  /** A model's files may name further files, but not without end. */
  private static final int MAX_ROUNDS = 32;

  private static final long ENTRY_BYTES = 16 << 10;

  /** For models that were used only once. Their textures on the device take several times more. */
  private static final long ONCE_USED_BYTES = 64L << 20;

  private record Key<T>(String tenant, T content) {}

  /** A model, a scene file, or the names to ask for: it is as costly to find those again. */
  record Import(
      @Nullable Model model, @Nullable SceneFolder folder, List<String> needed, long bytes) {}

  private final Limits limits;
  private final Importer importer;
  private final BudgetCache<Key<?>, Import> models;
  private final BudgetCache<Key<Digest>, Environment> environments;

  /** {@code onEvicted} hears of each model and environment that no frame can use any more. */
  public ModelCache(Limits limits, Consumer<Object> onEvicted) {
    this.limits = limits;
    importer = new Importer(limits);
    long budget = limits.get(Limit.SCENE_BYTES);
    models =
        new BudgetCache<>(
            budget - budget / 4,
            ONCE_USED_BYTES,
            Import::bytes,
            gone -> Optional.ofNullable(gone.model()).ifPresent(onEvicted));
    environments =
        new BudgetCache<>(budget / 4, loaded -> ENTRY_BYTES + loaded.bytes(), onEvicted::accept);
  }

  /** The caller closes it when the call no longer draws. */
  public SceneLoader loader(Call call, FileSource files) {
    return new SceneLoader(this, call, files);
  }

  /** The scene of a request, or the empty one for null, with the textures that some views name. */
  public Pinned<RenderScene> scene(
      Call call, @Nullable SceneRequest request, FileSource files, Stream<View> views) {
    SceneLoader loader = loader(call, files);
    try {
      return new Pinned<>(
          loader.withTextures(
              loader.scene(request), views.flatMap(view -> view.objects().stream())),
          loader::close);
    } catch (RuntimeException | Error e) {
      loader.close();
      throw e;
    }
  }

  public Pinned<RenderScene> scene(Call call, @Nullable SceneRequest request, FileSource files) {
    return scene(call, request, files, Stream.empty());
  }

  /** An image file, as a model that holds nothing else. */
  Pinned<Import> image(Call call, String name, Digest digest, FileSource files) {
    limits.check(Limit.UPLOAD_BYTES, digest.size(), "texture bytes");
    return load(
        call,
        models.pin(new Key<>(call.caller().tenant(), digest)),
        () -> files.fetch(Set.of(digest)),
        fetched -> {
          ByteBuffer bytes = requireNonNull(fetched.get(digest)).duplicate();
          Images.Header header = Images.probe(bytes);
          limits.check(Limit.IMAGE_TEXELS, header.texels(), "texels of the texture");
          Model model =
              Model.ofImages(
                  List.of(
                      new Image(name, bytes, header.width(), header.height(), header.hasAlpha())));
          return new Import(model, null, List.of(), ENTRY_BYTES + digest.size());
        });
  }

  /** A model or a scene file, once the client has answered for every file that it names. */
  Pinned<Import> resolve(Call call, ModelSource source, FileSource files) {
    ModelSource known = source;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Pinned<Import> held = importOnce(call, known, files);
      if (held.get().needed().isEmpty()) {
        return held;
      }
      held.close();
      List<String> needed = held.get().needed();
      limits.check(Limit.FILES, known.files().size() + (long) needed.size(), "files");
      known = known.answered(needed, files.lookUp(needed));
    }
    throw new Failure(Reason.INVALID_MODEL, "the model's files name further files without end");
  }

  /** The environment in a file, or the studio for null. */
  public Pinned<Environment> environment(Call call, @Nullable Digest digest, FileSource files) {
    if (digest == null) {
      return new Pinned<>(Environment.studio(), () -> {});
    }
    limits.check(Limit.UPLOAD_BYTES, digest.size(), "environment bytes");
    return load(
        call,
        environments.pin(new Key<>(call.caller().tenant(), digest)),
        () -> files.fetch(Set.of(digest)),
        bytes ->
            Environment.decode(
                requireNonNull(bytes.get(digest)).duplicate(), limits, call.cancellation()));
  }

  public CacheUsage modelUsage() {
    return models.usage();
  }

  public CacheUsage environmentUsage() {
    return environments.usage();
  }

  public void evictIdle() {
    models.evictIdle();
    environments.evictIdle();
  }

  @Override
  public void close() {
    importer.close();
  }

  private Pinned<Import> importOnce(Call call, ModelSource source, FileSource files) {
    limits.check(Limit.FILES, source.files().size(), "files");
    limits.check(Limit.UPLOAD_BYTES, source.bytes(), "scene bytes");
    return load(
        call,
        models.pin(new Key<>(call.caller().tenant(), source)),
        () -> files.fetch(Set.copyOf(source.files().values())),
        bytes -> read(source, bytes, call.cancellation()));
  }

  private Import read(
      ModelSource source, Map<Digest, ByteBuffer> bytes, Cancellation cancellation) {
    Map<String, ByteBuffer> named = new TreeMap<>();
    source
        .files()
        .forEach((name, file) -> named.put(name, requireNonNull(bytes.get(file)).duplicate()));
    var files = new ModelFiles(source.root(), named, source.absent(), source.complete());
    long keyBytes = ENTRY_BYTES + weigh(named.keySet()) + weigh(source.absent());
    try {
      Model model = Model.prepare(importer.load(files, source.up(), cancellation), cancellation);
      // An image that lies in a file keeps the whole file alive.
      long kept = model.scene().images().isEmpty() ? 0 : source.bytes();
      return new Import(model, null, List.of(), keyBytes + Math.max(kept, model.bytes()));
    } catch (FilesNeeded e) {
      return new Import(null, null, e.names(), keyBytes + weigh(e.names()));
    } catch (SceneFile e) {
      SceneFolder folder = SceneFolder.of(e, source, requireNonNull(named.get(source.root())));
      return new Import(null, folder, List.of(), keyBytes + folder.bytes());
    }
  }

  private static long weigh(Collection<String> names) {
    return names.stream().mapToLong(name -> 256 + 2L * name.length()).sum();
  }

  /**
   * Files and the turn come first, so that those who wait for this load never wait for a client.
   */
  private static <K, V> Pinned<V> load(
      Call call,
      BudgetCache<K, V>.Pin pin,
      Supplier<Map<Digest, ByteBuffer>> fetch,
      Function<Map<Digest, ByteBuffer>, V> read) {
    try {
      V value = pin.peek();
      if (value == null) {
        Map<Digest, ByteBuffer> bytes = fetch.get();
        call.takeTurn();
        long start = System.nanoTime();
        value = pin.load(call.cancellation(), () -> read.apply(bytes));
        call.preparation().addSince(Stage.IMPORT, start);
      }
      return new Pinned<>(value, pin::close);
    } catch (RuntimeException | Error e) {
      pin.close();
      throw e;
    }
  }
}
