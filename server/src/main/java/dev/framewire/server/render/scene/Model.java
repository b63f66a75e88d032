package dev.framewire.server.render.scene;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Warning;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.SceneCamera;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** An imported model, with what drawing it needs worked out once. Thread-safe. */
public final class Model implements ObjectContent {
  private static final int BYTES_PER_INSTANCE = 256;

  private static final Model EMPTY = ofImages(List.of());

  private record Evaluated(PoseRequest request, ScenePose pose) {}

  private final Scene scene;
  private final GeometryBuffers geometry = new GeometryBuffers(this);
  private final Map<Integer, List<ModelShape>> shapes = new HashMap<>();
  private final List<MeshMaterial> materials = new ArrayList<>();
  private final StrayGeometry strays;
  private final DrawCounts counts;
  private final ScenePose rest;

  /** A turntable asks for one pose many times. */
  private volatile @Nullable Evaluated latest;

  private Model(Scene scene, Cancellation cancellation) {
    this.scene = scene;
    Deque<Integer> open = new ArrayDeque<>(scene.roots());
    scene.variantRoots().values().forEach(open::addAll);
    while (!open.isEmpty()) {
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
    ScenePose whole = new PoseEvaluator(this, -1).pose(Set.of(), Map.of(), cancellation);
    strays = StrayGeometry.in(whole, cancellation);
    rest = strays.leaveOut(whole);
    counts =
        rest.instances().stream()
            .map(instance -> DrawCounts.of(((ModelShape) instance.shape()).primitive()))
            .reduce(DrawCounts.NONE, DrawCounts::plus);
  }

  public static Model prepare(Scene scene, Cancellation cancellation) {
    return new Model(scene, cancellation);
  }

  /** A model that holds images and draws nothing. */
  public static Model ofImages(List<Image> images) {
    return prepare(
        new Scene(
            "",
            List.of(),
            List.of(),
            new Matrix4d().get(new double[16]),
            List.of(),
            List.of(),
            images,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of()),
        new Cancellation());
  }

  /** A model with nothing in it. */
  public static Model empty() {
    return EMPTY;
  }

  public Scene scene() {
    return scene;
  }

  @Override
  public List<Model> models() {
    return List.of(this);
  }

  @Override
  public int nodeCount() {
    return scene.nodes().size();
  }

  @Override
  public List<SceneCamera> cameras() {
    return scene.cameras();
  }

  @Override
  public List<Warning> warnings() {
    return scene.warnings();
  }

  @Override
  public DrawCounts counts() {
    return counts;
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

  /** Of the animation with this name or index, or of the first for none; 0 if it lacks that one. */
  double duration(String name) {
    Animation animation = animation(name);
    return animation == null ? 0 : animation.duration();
  }

  @Override
  public ScenePose pose(PoseRequest request) {
    Animation animation = request.time() == null ? null : animation(request.animation());
    int variant =
        request.variant().isEmpty()
            ? -1
            : Names.find(request.variant(), scene.variants(), name -> name);
    if (animation == null
        && variant < 0
        && request.hidden().isEmpty()
        && request.moved().isEmpty()) {
      return rest;
    }
    Evaluated known = latest;
    if (known == null || !known.request().equals(request)) {
      var evaluator = new PoseEvaluator(this, variant);
      if (animation != null) {
        evaluator.animate(animation, requireNonNull(request.time()));
      }
      known =
          new Evaluated(
              request,
              strays.leaveOut(
                  evaluator.pose(request.hidden(), request.moved(), new Cancellation())));
      latest = known;
    }
    return known.pose();
  }

  private @Nullable Animation animation(String name) {
    int index =
        Names.find(
            name.isEmpty() ? "0" : name,
            scene.animations(),
            name.isEmpty() ? any -> "" : Animation::name);
    return index < 0 ? null : scene.animations().get(index);
  }

  private List<ModelShape> shapesOf(int mesh) {
    return scene.meshes().get(mesh).primitives().stream()
        .filter(primitive -> primitive.elementCount() > 0)
        .map(primitive -> new ModelShape(PointNormals.addedTo(primitive), geometry))
        .toList();
  }

  /** Targets and influences, and the two posed copies that may be kept. */
  private static long deformationBytes(Primitive primitive) {
    Primitive.Influences influences = primitive.influences();
    long each =
        24L * primitive.targets().size() + (influences == null ? 0 : 8L * influences.perVertex());
    return each == 0 ? 0 : (each + 80) * primitive.vertexCount();
  }
}
