package dev.framewire.server.render.scene;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.base.Warning;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.ObjectChange;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.SceneLayout;
import dev.framewire.server.scene.SceneLight;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.jspecify.annotations.Nullable;

/**
 * What frames show: objects and lights, to be evaluated at a time. A plain model is the case of one
 * object. Immutable, but for what it remembers of its latest evaluations.
 */
public final class RenderScene implements ObjectContent {
  /** A fit for a whole animation looks at this many of its moments. */
  private static final int STEADY_TIMES = 32;

  private static final int MAX_CAMERAS = 1 << 22;

  private record Key(PoseRequest request, List<ObjectChange> changes, boolean wholeAnimation) {}

  private record Evaluated(Key key, ScenePose pose) {}

  private final List<SceneObject> objects;
  private final List<SceneLight> lights;
  private final Matrix4x3dc orientation;
  private final Map<String, Model> textures;
  private final Map<String, Integer> objectsByName = new HashMap<>();
  private final List<Model> models;
  private final DrawCounts counts;
  private final long lightCount;
  private final long[] firstNodes;
  private final List<SceneCamera> cameras = new ArrayList<>();

  /** The channels of one view, and the angles of a turntable, share one evaluation. */
  private volatile @Nullable Evaluated latest;

  private volatile @Nullable Evaluated latestFit;

  /**
   * Throws a {@link Failure} if two objects or two lights have one name.
   *
   * @param orientation turns the whole scene
   * @param textures the images that material overrides name, each as a model
   */
  public RenderScene(
      List<SceneObject> objects,
      List<SceneLight> lights,
      Matrix4x3dc orientation,
      Map<String, Model> textures) {
    this.objects = objects;
    this.lights = lights;
    this.orientation = orientation;
    this.textures = textures;
    firstNodes = new long[objects.size() + 1];
    for (int i = 0; i < objects.size(); i++) {
      SceneObject object = objects.get(i);
      checkUnique("object", object.name(), i, objectsByName);
      // A scene with more cameras than this is over the limit on nodes, and is refused.
      if (cameras.size() < MAX_CAMERAS) {
        cameras.addAll(object.content().cameras());
      }
      firstNodes[i + 1] = firstNodes[i] + object.content().nodeCount();
    }
    Map<String, Integer> lightsByName = new HashMap<>();
    for (int i = 0; i < lights.size(); i++) {
      checkUnique("light", lights.get(i).name(), i, lightsByName);
    }
    lightCount =
        lights.size()
            + objects.stream()
                .mapToLong(
                    object ->
                        object.content() instanceof RenderScene nested ? nested.lightCount : 0)
                .sum();
    counts =
        objects.stream()
            .map(object -> object.content().counts())
            .reduce(DrawCounts.NONE, DrawCounts::plus);
    models = contents().flatMap(content -> content.models().stream()).distinct().toList();
  }

  /** The scene of one model. */
  public static RenderScene of(Model model) {
    return of("", model);
  }

  public static RenderScene of(String file, Model model) {
    return new RenderScene(
        List.of(SceneObject.of("", file, model)), List.of(), new Matrix4x3d(), Map.of());
  }

  public static RenderScene empty() {
    return new RenderScene(List.of(), List.of(), new Matrix4x3d(), Map.of());
  }

  public List<SceneObject> objects() {
    return objects;
  }

  public List<SceneLight> lights() {
    return lights;
  }

  public Map<String, Model> textures() {
    return textures;
  }

  public RenderScene withObjects(List<SceneObject> others) {
    return new RenderScene(others, lights, orientation, textures);
  }

  public RenderScene withLights(List<SceneLight> others) {
    return new RenderScene(objects, others, orientation, textures);
  }

  public RenderScene withTextures(Map<String, Model> others) {
    return new RenderScene(objects, lights, orientation, others);
  }

  /** Its own, and those of the scenes inside it. */
  public Stream<Model> allTextures() {
    return Stream.concat(
        textures.values().stream(),
        contents()
            .flatMap(
                content ->
                    content instanceof RenderScene nested ? nested.allTextures() : Stream.empty()));
  }

  /** The names of the images that its own objects' overrides show. */
  public Stream<String> texturesInUse() {
    return objects.stream().flatMap(SceneObject::textures);
  }

  /** The model, if the scene is that alone, where its file has it. */
  public @Nullable Model plainModel() {
    if (objects.size() != 1 || !lights.isEmpty()) {
      return null;
    }
    SceneObject only = objects.get(0);
    return only.content() instanceof Model model
            && only.equals(SceneObject.of("", only.file(), model))
            && orientation.equals(new Matrix4x3d())
        ? model
        : null;
  }

  @Override
  public List<Model> models() {
    return models;
  }

  @Override
  public int nodeCount() {
    return (int) Math.min(Integer.MAX_VALUE, firstNodes[objects.size()]);
  }

  /** The index of an object's first node. */
  public int firstNode(int object) {
    return (int) firstNodes[object];
  }

  /** The index of the object that has a node. */
  public int objectOf(int node) {
    int object = 0;
    while (firstNodes[object + 1] <= node) {
      object++;
    }
    return object;
  }

  /** The model of each run of nodes, in the order of their indices. */
  public Stream<Model> modelsByNode() {
    return objects.stream()
        .flatMap(
            object ->
                object.content() instanceof RenderScene nested
                    ? nested.modelsByNode()
                    : object.content().models().stream());
  }

  @Override
  public List<SceneCamera> cameras() {
    return cameras;
  }

  @Override
  public List<Warning> warnings() {
    Model plain = plainModel();
    if (plain != null) {
      return plain.warnings();
    }
    Set<ObjectContent> seen = new HashSet<>();
    List<Warning> all = new ArrayList<>();
    for (SceneObject object : objects) {
      if (seen.add(object.content())) {
        object
            .content()
            .warnings()
            .forEach(
                warning ->
                    all.add(
                        new Warning(
                            warning.code(), Text.quote(object.file()) + ": " + warning.message())));
      }
    }
    return all;
  }

  @Override
  public DrawCounts counts() {
    return counts;
  }

  /** Refuses a scene that as a whole is over a limit. */
  public void check(Limits limits) {
    limits.check(Limit.OBJECTS, objects.size(), "objects");
    limits.check(Limit.NODES, nodeCount(), "nodes of all the objects");
    limits.check(Limit.TRIANGLES, counts.elements(), "triangles of all the objects");
    long texels =
        Stream.concat(models.stream(), textures.values().stream())
            .flatMap(model -> model.scene().images().stream())
            .mapToLong(image -> (long) image.width() * image.height())
            .sum();
    limits.check(Limit.TEXELS, texels, "texels of all the objects");
    if (lightCount > SceneLight.MAX_COUNT) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED, "lights", lightCount, "at most " + SceneLight.MAX_COUNT);
    }
  }

  public boolean isAnimated() {
    return models.stream().anyMatch(model -> !model.scene().animations().isEmpty());
  }

  /**
   * The seconds until the last of the animations that a view shows has ended; 0 if there is none.
   */
  public double duration(View view) {
    ModelNames.checkAnimation(this, view.animation());
    return duration(changed(view.objects()), view.animation());
  }

  /** The index of the object with this name or index. */
  public int indexOf(String name) {
    int index = objectsByName.getOrDefault(name, Names.asIndex(name, objects.size()));
    return index >= 0
        ? index
        : Names.indexOf("object", name.isEmpty() ? "(no name)" : name, objects, SceneObject::name);
  }

  /** The objects after some changes. Throws a {@link Failure} if one names something unknown. */
  public List<SceneObject> changed(List<ObjectChange> changes) {
    if (changes.isEmpty()) {
      return objects;
    }
    List<SceneObject> result = new ArrayList<>(objects);
    for (ObjectChange change : changes) {
      int index = indexOf(change.name());
      SceneObject old = result.get(index);
      result.set(index, SceneLayout.about("object", index, old.name(), () -> old.changed(change)));
    }
    return result;
  }

  @Override
  public ScenePose pose(PoseRequest request) {
    return pose(new Key(request, List.of(), false));
  }

  public ScenePose restPose() {
    return pose(PoseRequest.REST);
  }

  /**
   * The scene as a view shows it, with a render stream's changes.
   *
   * @throws Failure if the view names an animation, a variant or an object that the scene lacks
   */
  public ScenePose evaluate(View view, SceneOverrides overrides) {
    ScenePose pose = pose(new Key(request(view, overrides), view.objects(), false));
    List<MeshInstance> meshes = new ArrayList<>();
    for (SceneOverrides.BufferMesh mesh : overrides.meshes()) {
      var shape = new BufferShape(mesh);
      var material = new MeshMaterial(Model.empty(), -1, shape.material());
      meshes.add(
          new MeshInstance(
              objects.size() + meshes.size(),
              nodeCount() + meshes.size(),
              shape,
              material,
              new Matrix4x3d(),
              false));
    }
    return framed(pose, view).plus(meshes);
  }

  /**
   * What a view's camera is fitted to. It ignores a stream's meshes and its changes to nodes, or
   * the camera would undo each of them.
   */
  public ScenePose evaluateForFit(View view) {
    boolean whole = view.camera().steadyAnimation() && view.time() != null;
    var key =
        new Key(
            request(whole ? view.withTime(0.0) : view, SceneOverrides.NONE), view.objects(), whole);
    Evaluated known = latestFit;
    if (known == null || !known.key().equals(key)) {
      known = new Evaluated(key, whole ? wholeAnimation(view) : pose(key));
      latestFit = known;
    }
    return framed(known.pose(), view);
  }

  private ScenePose wholeAnimation(View view) {
    double duration = duration(view);
    List<MeshInstance> instances = new ArrayList<>();
    List<MeshInstance> subject = new ArrayList<>();
    boolean strays = false;
    // Many objects leave room for fewer moments.
    long steps =
        duration > 0
            ? Math.max(2, Math.min(STEADY_TIMES, (1 << 20) / (counts.instances() + 1)))
            : 0;
    for (int step = 0; step <= steps; step++) {
      View moment = view.withTime(duration * step / Math.max(1, steps));
      ScenePose pose = pose(new Key(request(moment, SceneOverrides.NONE), view.objects(), false));
      instances.addAll(pose.instances());
      subject.addAll(pose.subject());
      strays |= pose.hasStrays();
    }
    return new ScenePose(instances, strays ? subject : instances, List.of(), List.of());
  }

  private static ScenePose framed(ScenePose pose, View view) {
    return view.camera().fit() == Camera.Fit.ALL ? pose.withStrays() : pose;
  }

  private PoseRequest request(View view, SceneOverrides overrides) {
    ModelNames.checkAnimation(this, view.animation());
    ModelNames.checkVariant(this, view.variant());
    return new PoseRequest(
        view.animation(), view.time(), view.variant(), overrides.hidden(), overrides.transforms());
  }

  private ScenePose pose(Key key) {
    Evaluated known = latest;
    if (known == null || !known.key().equals(key)) {
      Model plain = key.changes().isEmpty() ? plainModel() : null;
      known =
          new Evaluated(
              key,
              plain != null
                  ? plain.pose(key.request())
                  : new SceneEvaluator(orientation, textures)
                      .evaluate(changed(key.changes()), lights, key.request()));
      latest = known;
    }
    return known.pose();
  }

  private Stream<ObjectContent> contents() {
    return objects.stream().map(SceneObject::content).distinct();
  }

  private static double duration(List<SceneObject> objects, String viewAnimation) {
    double longest = 0;
    for (SceneObject object : objects) {
      String name = object.animation().isEmpty() ? viewAnimation : object.animation();
      double own =
          object.content() instanceof RenderScene nested
              ? duration(nested.objects, name)
              : ((Model) object.content()).duration(name);
      longest =
          Math.max(longest, own > 0 ? own - Objects.requireNonNullElse(object.time(), 0.0) : 0);
    }
    return longest;
  }

  private static void checkUnique(String kind, String name, int index, Map<String, Integer> seen) {
    if (!name.isEmpty() && seen.put(name, index) != null) {
      throw Failure.invalid(
          kind + " " + index + ": name", Text.quote(name), "one that no other " + kind + " has");
    }
  }
}
