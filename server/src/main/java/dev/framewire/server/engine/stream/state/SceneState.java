package dev.framewire.server.engine.stream.state;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Scene;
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
import org.jspecify.annotations.Nullable;

/**
 * What a stream's frames show. Only the call's thread changes it, and tells the {@link
 * SnapshotGate} first, so another thread may take a snapshot while it has a permit.
 */
public final class SceneState {
  private final Scene scene;
  private final SnapshotGate gate;
  private final DoubleSupplier clock;
  private final Set<Integer> hidden = new HashSet<>();
  private final Map<Integer, Transform> transforms = new HashMap<>();
  private final Map<SceneOverrides.MaterialSlot, Texture> textures = new HashMap<>();
  private final List<StreamResource.Layer> layers = new ArrayList<>();
  private final List<StreamResource.Mesh> meshes = new ArrayList<>();
  private FrameRequest request;
  private Environment environment;
  private Playback playback;

  /** The clock counts seconds. */
  public SceneState(
      Scene scene,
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
    return new Snapshot(with, lighting, overrides, then.timeAt(now), then.isMovingAt(now));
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

  public void play(Command.Play play) {
    if (!(Math.abs(play.speed()) <= 1e6)) {
      throw Failure.invalid("speed", play.speed(), "-1000000 to 1000000");
    }
    if (scene.animations().isEmpty() && play.speed() != 0) {
      throw Failure.invalid("speed", play.speed(), "0, as the model has no animations");
    }
    Double time = play.time();
    if (time != null && !(Math.abs(time) <= 1e9)) {
      throw Failure.invalid("time", time, "-1e9 to 1e9 seconds");
    }
    double duration = duration(request.view());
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
    int index =
        material.isEmpty()
            ? -1
            : Names.indexOf("material", material, scene.materials(), Material::name);
    gate.beginDeviceChange();
    textures.compute(new SceneOverrides.MaterialSlot(index, slot), (key, old) -> texture);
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
    return same ? playback : playback.seek(view.time(), duration(view), now);
  }

  private double duration(View view) {
    List<Animation> all = scene.animations();
    if (view.animation().isEmpty()) {
      return all.isEmpty() ? 0 : all.get(0).duration();
    }
    return all.get(Names.indexOf("animation", view.animation(), all, Animation::name)).duration();
  }

  private int node(String name) {
    return Names.indexOf("node", name, scene.nodes(), Node::name);
  }
}
