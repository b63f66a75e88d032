package dev.framewire.server.engine.cache;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.importer.builder.Transforms;
import dev.framewire.server.importer.scenefile.SceneFile;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.ObjectContent;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneObject;
import dev.framewire.server.scene.ObjectChange;
import dev.framewire.server.scene.SceneLayout;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.jspecify.annotations.Nullable;

/**
 * Loads the models and textures of one call's scene, and keeps them pinned until it is closed. The
 * call's thread uses it. Its methods block, and may leave the call with a scheduling slot.
 */
public final class SceneLoader implements AutoCloseable {
  private static final int MAX_DEPTH = 16;

  private final ModelCache cache;
  private final Call call;
  private final FileSource files;
  private final Map<Model, Pinned<?>> pins = new HashMap<>();

  /** The scene files that are being loaded, from the outermost. */
  private final Deque<Digest> open = new ArrayDeque<>();

  private long loadedBytes;
  private long loads;

  SceneLoader(ModelCache cache, Call call, FileSource files) {
    this.cache = cache;
    this.call = call;
    this.files = files;
  }

  /** The scene of a request, or the empty one for null. */
  public RenderScene scene(@Nullable SceneRequest request) {
    if (request instanceof ModelSource source) {
      ObjectContent content = content(source, files);
      return content instanceof Model model
          ? RenderScene.of(source.root(), model)
          : (RenderScene) content;
    }
    if (request instanceof SceneRequest.OfObjects objects) {
      return assemble(
          objects.layout(), ModelSource::root, this::listed, this::texture, new Matrix4x3d());
    }
    return RenderScene.empty();
  }

  /** One more object for a scene. */
  public SceneObject object(ModelSource source, ObjectChange values) {
    loads = 0;
    return SceneObject.of(values.name(), source.root(), listed(source)).changed(values);
  }

  /** The scene, with the images that some changes name. */
  public RenderScene withTextures(RenderScene scene, Stream<ObjectChange> changes) {
    Map<String, Model> textures = new HashMap<>(scene.textures());
    changes
        .flatMap(ObjectChange::textures)
        .forEach(name -> textures.computeIfAbsent(name, this::texture));
    if (textures.size() == scene.textures().size()) {
      return scene;
    }
    RenderScene result = scene.withTextures(textures);
    result.check(call.limits());
    return result;
  }

  /** Unpins what a stream's scene no longer shows. */
  public void keepOnly(RenderScene scene) {
    Set<Model> shown = new HashSet<>(scene.models());
    scene.allTextures().forEach(shown::add);
    for (Model model : List.copyOf(pins.keySet())) {
      if (!shown.contains(model)) {
        requireNonNull(pins.remove(model)).close();
        loadedBytes -= model.bytes();
      }
    }
  }

  @Override
  public void close() {
    pins.values().forEach(Pinned::close);
    pins.clear();
  }

  /**
   * Loads a model under the key that an earlier Inspect gave it, whether or not the client then
   * said that its files were complete.
   */
  private ObjectContent listed(ModelSource source) {
    if (!source.complete()) {
      return content(source, files);
    }
    return content(
        new ModelSource(source.root(), source.files(), source.absent(), false, source.up()),
        new FileSource() {
          @Override
          public Map<Digest, ByteBuffer> fetch(Set<Digest> digests) {
            return files.fetch(digests);
          }

          @Override
          public Map<String, Digest> lookUp(List<String> names) {
            return Map.of();
          }
        });
  }

  private ObjectContent content(ModelSource source, FileSource from) {
    call.limits().check(Limit.FILES, ++loads, "model files of the scene");
    Pinned<ModelCache.Import> loaded = cache.resolve(call, source, from);
    Model model = loaded.get().model();
    if (model != null) {
      return keep(model, loaded);
    }
    try (loaded) {
      return sceneFile(source, requireNonNull(loaded.get().folder()), from);
    }
  }

  private RenderScene sceneFile(ModelSource source, SceneFolder folder, FileSource from) {
    Digest digest = requireNonNull(source.files().get(source.root()));
    if (open.contains(digest)) {
      throw Failure.expected(
          Reason.INVALID_MODEL,
          "model",
          Text.quote(source.root()),
          "another file, as a scene cannot include itself");
    }
    if (open.size() == MAX_DEPTH) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED, "scenes inside each other", MAX_DEPTH + 1, "at most " + MAX_DEPTH);
    }
    open.push(digest);
    try {
      double[] up = Transforms.turningUp(Objects.requireNonNullElse(source.up(), UpAxis.Y));
      return assemble(
          folder.layout(),
          SceneFile.ModelName::file,
          model -> content(folder.source(model), folder.seenFrom(model.file(), from, call)),
          name -> texture(name, folder.digest(name), folder.seenFrom(name, from, call)),
          new Matrix4x3d().set(new Matrix4d().set(up)));
    } finally {
      open.pop();
    }
  }

  private <M> RenderScene assemble(
      SceneLayout<M> layout,
      Function<M, String> fileOf,
      Function<M, ObjectContent> load,
      Function<String, Model> loadTexture,
      Matrix4x3dc orientation) {
    call.limits().check(Limit.OBJECTS, layout.objects().size(), "objects");
    Map<M, ObjectContent> contents = new HashMap<>();
    Map<String, Model> textures = new HashMap<>();
    List<SceneObject> objects = new ArrayList<>();
    for (SceneLayout.Entry<M> entry : layout.objects()) {
      ObjectChange values = entry.values();
      objects.add(
          SceneLayout.about(
              "object",
              objects.size(),
              values.name(),
              () -> {
                values.textures().forEach(name -> textures.computeIfAbsent(name, loadTexture));
                return SceneObject.of(
                        values.name(),
                        fileOf.apply(entry.model()),
                        contents.computeIfAbsent(entry.model(), load))
                    .changed(values);
              }));
    }
    var scene = new RenderScene(objects, layout.lights(), orientation, textures);
    scene.check(call.limits());
    return scene;
  }

  private Model texture(String digest) {
    return texture(digest, Digest.parse(digest), files);
  }

  private Model texture(String name, Digest digest, FileSource from) {
    Pinned<ModelCache.Import> loaded = cache.image(call, name, digest, from);
    return keep(requireNonNull(loaded.get().model()), loaded);
  }

  private Model keep(Model model, Pinned<?> pin) {
    if (pins.putIfAbsent(model, pin) != null) {
      pin.close();
      return model;
    }
    loadedBytes += model.bytes();
    // One model has passed this limit by itself, in the importer's own measure.
    if (pins.size() > 1) {
      call.limits().check(Limit.IMPORT_BYTES, loadedBytes, "bytes of the scene's decoded models");
    }
    return model;
  }
}
