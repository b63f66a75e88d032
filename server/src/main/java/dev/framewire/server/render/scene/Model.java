package dev.framewire.server.render.scene;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** A scene with what drawing it needs worked out once. Thread-safe. */
public final class Model {
  private static final int BYTES_PER_INSTANCE = 256;

  private static final Model EMPTY =
      prepare(
          new Scene(
              "",
              List.of(),
              List.of(),
              new Matrix4d().get(new double[16]),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of()),
          new Cancellation());

  private record Moment(int animation, double time, ScenePose pose) {}

  private final Scene scene;
  private final GeometryBuffers geometry = new GeometryBuffers(this);
  private final Map<Integer, List<ModelShape>> shapes = new HashMap<>();
  private final ScenePose rest;

  /** A turntable asks for one moment many times. */
  private volatile @Nullable Moment latest;

  private Model(Scene scene, Cancellation cancellation) {
    this.scene = scene;
    for (Deque<Integer> open = new ArrayDeque<>(scene.roots()); !open.isEmpty(); ) {
      cancellation.check();
      Node node = scene.nodes().get(open.remove());
      open.addAll(node.children());
      if (node.mesh() >= 0) {
        shapes.computeIfAbsent(node.mesh(), this::shapesOf);
      }
    }
    rest = new PoseEvaluator(this).pose(SceneOverrides.NONE, cancellation);
  }

  public static Model prepare(Scene scene, Cancellation cancellation) {
    return new Model(scene, cancellation);
  }

  /** A model with nothing in it. */
  public static Model empty() {
    return EMPTY;
  }

  public Scene scene() {
    return scene;
  }

  /** With {@link #boundsMax}, the box around the rest pose. */
  public Point boundsMin() {
    return Frustum.point(rest.min());
  }

  public Point boundsMax() {
    return Frustum.point(rest.max());
  }

  /** As drawn in the rest pose: a mesh counts once for each instance of it. */
  public long triangles() {
    return drawn()
        .filter(primitive -> primitive.mode() == Primitive.Mode.TRIANGLES)
        .mapToLong(Primitive::elementCount)
        .sum();
  }

  /** As drawn in the rest pose. */
  public long vertices() {
    return drawn().mapToLong(Primitive::vertexCount).sum();
  }

  /** About how much memory it keeps, the scene's arrays and images included. */
  public long bytes() {
    long bytes = geometry.bytes();
    bytes += (long) BYTES_PER_INSTANCE * (scene.nodes().size() + rest.instances().size());
    bytes += scene.images().stream().mapToLong(image -> image.bytes().remaining()).sum();
    for (Animation animation : scene.animations()) {
      bytes += animation.tracks().stream().mapToLong(track -> 4L * track.values().length).sum();
    }
    for (List<ModelShape> mesh : shapes.values()) {
      bytes += mesh.stream().mapToLong(shape -> deformationBytes(shape.primitive())).sum();
    }
    return bytes;
  }

  public GeometryBuffers geometry() {
    return geometry;
  }

  List<ModelShape> shapes(int mesh) {
    return requireNonNull(shapes.get(mesh));
  }

  /** The pose that a view asks for, with a render stream's changes. */
  public ScenePose pose(View view, SceneOverrides overrides) {
    int animation = animationOf(view);
    double time = Objects.requireNonNullElse(view.time(), 0.0);
    if (!overrides.hidden().isEmpty() || !overrides.transforms().isEmpty()) {
      return poser(animation, time).pose(overrides, new Cancellation());
    }
    if (animation < 0) {
      return rest;
    }
    Moment moment = latest;
    if (moment == null || moment.animation() != animation || moment.time() != time) {
      moment =
          new Moment(animation, time, poser(animation, time).pose(overrides, new Cancellation()));
      latest = moment;
    }
    return moment.pose();
  }

  private PoseEvaluator poser(int animation, double time) {
    var poser = new PoseEvaluator(this);
    return animation < 0 ? poser : poser.animate(scene.animations().get(animation), time);
  }

  private int animationOf(View view) {
    if (!view.animation().isEmpty()) {
      return Names.indexOf("animation", view.animation(), scene.animations(), Animation::name);
    }
    return view.time() == null || scene.animations().isEmpty() ? -1 : 0;
  }

  private List<ModelShape> shapesOf(int mesh) {
    return scene.meshes().get(mesh).primitives().stream()
        .filter(primitive -> primitive.elementCount() > 0)
        .map(primitive -> new ModelShape(PointNormals.addedTo(primitive), geometry))
        .toList();
  }

  private Stream<Primitive> drawn() {
    return rest.instances().stream().map(instance -> ((ModelShape) instance.shape()).primitive());
  }

  /** Targets and influences, and the two posed copies that may be kept. */
  private static long deformationBytes(Primitive primitive) {
    Primitive.Influences influences = primitive.influences();
    long each =
        24L * primitive.targets().size() + (influences == null ? 0 : 8L * influences.perVertex());
    return each == 0 ? 0 : (each + 80) * primitive.vertexCount();
  }
}
