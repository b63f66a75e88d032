package dev.framewire.server.render.scene;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Transform;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** An imported model, with what drawing it needs worked out once. Thread-safe. */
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

  /**
   * What a pose depends on. The animation and the variant are indices, or -1 for none.
   *
   * @param hidden with {@code moved}, a render stream's changes, by the model's own node indices
   */
  record State(
      int animation, double time, int variant, Set<Integer> hidden, Map<Integer, Transform> moved) {
    static final State REST = new State(-1, 0, -1, Set.of(), Map.of());
  }

  private record Evaluated(State state, ScenePose pose) {}

  private final Scene scene;
  private final GeometryBuffers geometry = new GeometryBuffers(this);
  private final Map<Integer, List<ModelShape>> shapes = new HashMap<>();
  private final List<MeshMaterial> materials = new ArrayList<>();
  private final ScenePose rest;

  /** A turntable asks for one pose many times. */
  private volatile @Nullable Evaluated latest;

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
    for (int i = -1; i < scene.materials().size(); i++) {
      materials.add(new MeshMaterial(this, i, i < 0 ? null : scene.materials().get(i)));
    }
    rest = new PoseEvaluator(this, -1).pose(Set.of(), Map.of(), cancellation);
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

  /** {@code index} is -1 for the parts that have no material. */
  MeshMaterial material(int index) {
    return materials.get(index + 1);
  }

  ScenePose pose(State state) {
    if (state.equals(State.REST)) {
      return rest;
    }
    Evaluated known = latest;
    if (known == null || !known.state().equals(state)) {
      var evaluator = new PoseEvaluator(this, state.variant());
      if (state.animation() >= 0) {
        evaluator.animate(scene.animations().get(state.animation()), state.time());
      }
      known =
          new Evaluated(state, evaluator.pose(state.hidden(), state.moved(), new Cancellation()));
      latest = known;
    }
    return known.pose();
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
