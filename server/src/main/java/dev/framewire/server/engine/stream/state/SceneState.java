package dev.framewire.server.engine.stream.state;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.ObjectChange;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a stream's frames show. Only the call's thread changes it, and tells the {@link
 * SnapshotGate} first, so another thread may take a snapshot while it has a permit.
 */
public final class SceneState {

  private final SnapshotGate gate;
  private final DoubleSupplier clock;
  private final Set<Integer> hidden = new HashSet<>();
  private final Map<Integer, Transform> transforms = new HashMap<>();
  private final Map<SceneOverrides.MaterialSlot, Texture> textures = new HashMap<>();
  private final List<StreamResource.Layer> layers = new ArrayList<>();
  private final List<StreamResource.Mesh> meshes = new ArrayList<>();
  private RenderScene scene;
  private FrameRequest request;
  private Environment environment;
  private Playback playback;

  /** The clock counts seconds. */
  public SceneState(
      RenderScene scene,
      SnapshotGate gate,
      DoubleSupplier clock,
      FrameRequest request,
      Environment environment) {
    this.scene = scene;
    this.gate = gate;
    this.clock = clock;
    this.request = request;
    this.environment = environment;
    playback = Playback.STILL.seek(request.view().time(), 0, clock.getAsDouble());
  }

  public Snapshot snapshot() {
    return snapshot(request, environment);
  }

  /** The state as it would be with another view. */
  public Snapshot snapshot(FrameRequest with, Environment lighting) {
    double now = clock.getAsDouble();
    Region frame = Region.of(with.view().width(), with.view().height());
    var overrides =
        new SceneOverrides(
            Set.copyOf(hidden),
            Map.copyOf(transforms),
            Map.copyOf(textures),
            meshes.stream().map(StreamResource.Mesh::drawn).toList(),
            layers.stream()
                .map(
                    layer ->
                        new SceneOverrides.Layer(
                            layer.source().texture(),
                            Objects.requireNonNullElse(layer.region(), frame),
                            layer.over()))
                .toList());
    Playback then = playbackFor(with.view(), now);
    return new Snapshot(scene, with, lighting, overrides, then.timeAt(now), then.isMovingAt(now));
  }

  public void setView(FrameRequest newRequest, Environment newEnvironment) {
    if (!newRequest.equals(request)) {
      Playback next = playbackFor(newRequest.view(), clock.getAsDouble());
      gate.beginChange();
      playback = next;
      request = newRequest;
      environment = newEnvironment;
    }
  }

  /** {@code check} may refuse the new state, by throwing. */
  public void setCamera(Camera camera, Consumer<Snapshot> check) {
    FrameRequest next = request.withView(request.view().withCamera(camera));
    check.accept(snapshot(next, environment));
    setView(next, environment);
  }

  public RenderScene scene() {
    return scene;
  }

  /**
   * Changes the objects or the lights. {@code check} may refuse the new state, by throwing.
   *
   * @param removed the index that a removed object had, or -1
   */
  public void setScene(RenderScene next, int removed, Consumer<Snapshot> check) {
    int first = removed < 0 ? Integer.MAX_VALUE : scene.firstNode(removed);
    int count = scene.nodeCount() - next.nodeCount();
    // Later nodes move up, and the changes to them follow.
    IntUnaryOperator renumber =
        node -> node < first ? node : node < first + count ? -1 : node - count;
    Set<Integer> stillHidden =
        hidden.stream()
            .map(renumber::applyAsInt)
            .filter(node -> node >= 0)
            .collect(Collectors.toSet());
    Map<Integer, Transform> stillMoved = new HashMap<>();
    transforms.forEach((node, transform) -> stillMoved.put(renumber.applyAsInt(node), transform));
    stillMoved.remove(-1);
    double duration = next.duration(request.view());
    check.accept(
        new Snapshot(
            next,
            request,
            environment,
            new SceneOverrides(stillHidden, stillMoved, Map.of(), List.of(), List.of()),
            request.view().time(),
            false));
    gate.beginChange();
    scene = next;
    hidden.clear();
    hidden.addAll(stillHidden);
    transforms.clear();
    transforms.putAll(stillMoved);
    textures
        .keySet()
        .removeIf(slot -> slot.model() != null && !next.models().contains(slot.model()));
    double now = clock.getAsDouble();
    playback = playback.seek(playback.timeAt(now), duration, now);
  }

  /** Replaces the images that objects may show. No frame changes by that alone. */
  public void setTextures(Map<String, Model> images) {
    if (!images.equals(scene.textures())) {
      gate.beginChange();
      scene = scene.withTextures(images);
    }
  }

  public void dropUnusedTextures() {
    Map<String, Model> images = new HashMap<>(scene.textures());
    if (!images.isEmpty()) {
      images
          .keySet()
          .retainAll(
              Stream.concat(
                      scene.texturesInUse(),
                      request.view().objects().stream().flatMap(ObjectChange::textures))
                  .collect(Collectors.toSet()));
      setTextures(images);
    }
  }

  public void play(Command.Play play) {
    if (!(Math.abs(play.speed()) <= 1e6)) {
      throw Failure.invalid("speed", play.speed(), "-1000000 to 1000000");
    }
    if (!scene.isAnimated() && play.speed() != 0) {
      throw Failure.invalid("speed", play.speed(), "0, as the model has no animations");
    }
    Double time = play.time();
    if (time != null && !(Math.abs(time) <= 1e9)) {
      throw Failure.invalid("time", time, "-1e9 to 1e9 seconds");
    }
    double duration = scene.duration(request.view());
    gate.beginChange();
    double now = clock.getAsDouble();
    playback =
        new Playback(null, now, play.speed(), play.loop(), duration)
            .seek(time == null ? playback.timeAt(now) : time, duration, now);
  }

  public void setVisible(Command.SetNodeVisible command) {
    int node = node(command.node());
    gate.beginChange();
    if (command.visible()) {
      hidden.remove(node);
    } else {
      hidden.add(node);
    }
  }

  /** {@code check} may refuse the new state, by throwing. */
  public void setTransform(Command.SetNodeTransform command, Consumer<Snapshot> check) {
    int node = node(command.node());
    double[] matrix = command.matrix();
    if (matrix.length != 0 && matrix.length != 16) {
      throw Failure.invalid("matrix", matrix.length + " numbers", "16, or none");
    }
    if (!Arrays.stream(matrix).allMatch(value -> Math.abs(value) <= 1e30)) {
      throw Failure.invalid("matrix", Arrays.toString(matrix), "finite numbers, up to 1e30");
    }
    gate.beginChange();
    Transform former = transforms.get(node);
    transforms.compute(
        node, (key, old) -> matrix.length == 0 ? null : new Transform.Matrix(matrix));
    try {
      check.accept(snapshot());
    } catch (Failure refusal) {
      transforms.compute(node, (key, refused) -> former);
      throw refusal;
    }
  }

  /** A null texture restores the material's own. */
  public void bind(String material, Slot slot, @Nullable Texture texture) {
    List<SceneOverrides.MaterialSlot> all = new ArrayList<>();
    for (Model model : scene.models()) {
      for (int i = 0; i < model.scene().materials().size(); i++) {
        all.add(new SceneOverrides.MaterialSlot(model, i, slot));
      }
    }
    SceneOverrides.MaterialSlot place =
        material.isEmpty()
            ? new SceneOverrides.MaterialSlot(-1, slot)
            : all.get(
                Names.indexOf(
                    "material",
                    material,
                    all,
                    each ->
                        requireNonNull(each.model())
                            .scene()
                            .materials()
                            .get(each.material())
                            .name()));
    gate.beginDeviceChange();
    textures.compute(place, (key, old) -> texture);
  }

  public void add(StreamResource.Layer layer) {
    gate.beginChange();
    layers.add(layer);
  }

  public void add(StreamResource.Mesh mesh) {
    gate.beginChange();
    meshes.add(mesh);
  }

  /** Call before any write to a texture or a buffer. It invalidates the frames that use it. */
  public void beforeWriting(StreamResource resource) {
    if (shows(resource)) {
      gate.beginDeviceChange();
    }
  }

  /** The meshes that copy their indices from a buffer. */
  public List<StreamResource.Mesh> indexedBy(StreamResource.OwnedBuffer source) {
    return meshes.stream()
        .filter(mesh -> mesh.indices() != null && mesh.indices().buffer().equals(source.buffer()))
        .toList();
  }

  /** Stops showing a resource, and whatever is made from it. */
  public void remove(StreamResource resource) {
    beforeWriting(resource);
    if (shows(resource)) {
      layers.removeIf(layer -> uses(layer, resource));
      meshes.removeIf(mesh -> uses(mesh, resource));
      textures
          .values()
          .removeIf(texture -> resource.equals(new StreamResource.OwnedTexture(texture)));
    }
  }

  private boolean shows(StreamResource resource) {
    return (resource instanceof StreamResource.OwnedTexture owned
            && textures.containsValue(owned.texture()))
        || layers.stream().anyMatch(layer -> uses(layer, resource))
        || meshes.stream().anyMatch(mesh -> uses(mesh, resource));
  }

  private static boolean uses(StreamResource.Layer layer, StreamResource resource) {
    return resource.equals(layer) || resource.equals(layer.source());
  }

  private static boolean uses(StreamResource.Mesh mesh, StreamResource resource) {
    return resource.equals(mesh) || mesh.sources().contains(resource);
  }

  private Playback playbackFor(View view, double now) {
    boolean same =
        view.animation().equals(request.view().animation())
            && Objects.equals(view.time(), request.view().time());
    return same ? playback : playback.seek(view.time(), scene.duration(view), now);
  }

  private int node(String name) {
    return Names.indexOf(
        "node",
        name,
        scene.modelsByNode().flatMap(model -> model.scene().nodes().stream()).toList(),
        Node::name);
  }
}
