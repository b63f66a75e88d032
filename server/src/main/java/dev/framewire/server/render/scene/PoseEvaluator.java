package dev.framewire.server.render.scene;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Pointer;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Skin;
import dev.framewire.server.scene.Transform;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** Works out one {@link ScenePose} of a model. One thread uses it, once. */
final class PoseEvaluator {
  /** Nodes that deform a shape alike share the result. */
  private record Deformation(ModelShape shape, int skin, DoubleBuffer weights) {}

  private final Model model;
  private final Scene scene;
  private final int variant;
  private final Transform[] transforms;
  private final Map<Integer, Boolean> visibility = new HashMap<>();
  private final Map<Integer, MeshMaterial> materials = new HashMap<>();
  private final Map<Integer, Light> lights = new HashMap<>();
  private final Map<Integer, SceneCamera> cameras = new HashMap<>();
  private final Map<Integer, double[]> weights = new HashMap<>();
  private final @Nullable Matrix4x3dc[] world;
  private final Map<Deformation, ModelShape> deformed = new HashMap<>();
  private final Map<Integer, Deformer.Joints> skins = new HashMap<>();
  private final List<MeshInstance> instances = new ArrayList<>();

  /** {@code variant} is -1 for none. */
  PoseEvaluator(Model model, int variant) {
    this.model = model;
    this.variant = variant;
    scene = model.scene();
    transforms = scene.nodes().stream().map(Node::transform).toArray(Transform[]::new);
    world = new Matrix4x3dc[transforms.length];
  }

  void animate(Animation animation, double time) {
    for (Animation.Track track : animation.tracks()) {
      double[] value = Keyframes.sample(track, time);
      if (track.property() == Animation.Property.WEIGHTS) {
        weights.put(track.node(), value);
      } else if (transforms[track.node()] instanceof Transform.Trs old) {
        transforms[track.node()] =
            new Transform.Trs(
                track.property() == Animation.Property.TRANSLATION ? value : old.translation(),
                track.property() == Animation.Property.ROTATION ? value : old.rotation(),
                track.property() == Animation.Property.SCALE ? value : old.scale());
      }
    }
    for (Animation.PointerTrack track : animation.pointers()) {
      // Any property but a rotation is sampled alike.
      var keys =
          new Animation.Track(
              -1, Animation.Property.WEIGHTS, track.interpolation(), track.times(), track.values());
      apply(track.pointer(), Keyframes.sample(keys, time));
    }
  }

  private void apply(Pointer pointer, double[] value) {
    if (pointer instanceof Pointer.Visibility of) {
      visibility.put(of.node(), value[0] != 0);
    } else if (pointer instanceof Pointer.OfMaterial of) {
      Material changed = of.apply(requireNonNull(material(of.material()).material()), value);
      materials.put(of.material(), new MeshMaterial(model, of.material(), changed));
    } else if (pointer instanceof Pointer.OfLight of) {
      lights.put(of.light(), of.apply(light(of.light()), value));
    } else if (pointer instanceof Pointer.OfCamera of) {
      cameras.put(of.camera(), of.apply(camera(of.camera()), value));
    }
  }

  private MeshMaterial material(int index) {
    return materials.getOrDefault(index, model.material(index));
  }

  private Light light(int index) {
    return lights.getOrDefault(index, scene.lights().get(index));
  }

  private SceneCamera camera(int index) {
    return cameras.getOrDefault(index, scene.cameras().get(index));
  }

  ScenePose pose(Set<Integer> hidden, Map<Integer, Transform> moved, Cancellation cancellation) {
    moved.forEach((node, transform) -> transforms[node] = transform);
    List<Integer> shown = new ArrayList<>();
    List<Integer> reached = descend(scene.roots(variant), hidden, shown);
    List<ScenePose.CameraInstance> posedCameras = new ArrayList<>();
    for (int index : reached) {
      int camera = scene.nodes().get(index).camera();
      if (camera >= 0) {
        posedCameras.add(new ScenePose.CameraInstance(camera, camera(camera), worldOf(index)));
      }
    }
    if (!scene.skins().isEmpty()) {
      descend(undrawnRoots(), Set.of(), new ArrayList<>());
    }
    List<ScenePose.LightInstance> posedLights = new ArrayList<>();
    for (int index : shown) {
      cancellation.check();
      Node node = scene.nodes().get(index);
      if (node.light() >= 0) {
        posedLights.add(new ScenePose.LightInstance(light(node.light()), worldOf(index), false));
      }
      if (node.mesh() >= 0) {
        model.shapes(node.mesh()).forEach(shape -> place(index, node, shape));
      }
    }
    return new ScenePose(instances, instances, posedLights, posedCameras);
  }

  /** Gives matrices to the trees at some roots. Returns their nodes, and adds the visible ones. */
  private List<Integer> descend(List<Integer> roots, Set<Integer> hidden, List<Integer> shown) {
    List<Integer> order = new ArrayList<>(roots);
    var unseen = new BitSet();
    for (int root : roots) {
      world[root] = matrix(scene.orientation()).mul(local(transforms[root]));
    }
    for (int next = 0; next < order.size(); next++) {
      int index = order.get(next);
      boolean visible =
          !unseen.get(index)
              && !hidden.contains(index)
              && visibility.getOrDefault(index, scene.nodes().get(index).visible());
      if (visible) {
        shown.add(index);
      }
      for (int child : scene.nodes().get(index).children()) {
        world[child] = new Matrix4x3d(worldOf(index)).mul(local(transforms[child]));
        unseen.set(child, !visible);
        order.add(child);
      }
    }
    return order;
  }

  /** The tops of trees that are not drawn, in which a skin may still have joints. */
  private List<Integer> undrawnRoots() {
    var children = new BitSet();
    scene.nodes().forEach(node -> node.children().forEach(children::set));
    return IntStream.range(0, world.length)
        .filter(index -> world[index] == null && !children.get(index))
        .boxed()
        .toList();
  }

  private void place(int index, Node node, ModelShape stored) {
    Primitive primitive = stored.primitive();
    int skin = primitive.influences() == null ? -1 : node.skin();
    Deformer.Joints joints = skin < 0 ? null : skins.computeIfAbsent(skin, this::joints);
    double[] morph = primitive.targets().isEmpty() ? new double[0] : weightsOf(index, node);
    ModelShape shape = stored;
    Matrix4x3dc below = null;
    if (joints != null || Arrays.stream(morph).anyMatch(weight -> weight != 0)) {
      var deformer = new Deformer(stored, morph, joints);
      shape =
          deformed.computeIfAbsent(
              new Deformation(stored, skin, DoubleBuffer.wrap(morph)),
              key -> new ModelShape(stored, deformer));
      below = new Matrix4x3d().translation(deformer.origin());
    }
    if (joints != null) {
      // The joints alone place a skinned mesh.
      add(index, shape, requireNonNull(below), joints.mirrored());
      return;
    }
    float[] instances = node.instances();
    for (int i = 0; i < (instances == null ? 1 : instances.length / 16); i++) {
      Matrix4x3dc matrix = worldOf(index);
      if (instances != null) {
        matrix = new Matrix4x3d(matrix).mul(matrix(instances, i));
      }
      if (below != null) {
        matrix = new Matrix4x3d(matrix).mul(below);
      }
      add(index, shape, matrix, matrix.determinant() < 0);
    }
  }

  /** Leaves out what has been scaled to nothing, as animations do to hide it, or has overflowed. */
  private void add(int index, ModelShape shape, Matrix4x3dc matrix, boolean mirrored) {
    Primitive primitive = shape.primitive();
    MeshMaterial material =
        material(primitive.variantMaterials().getOrDefault(variant, primitive.material()));
    var instance = new MeshInstance(0, index, shape, material, matrix, mirrored);
    double scale = instance.scale();
    if (scale > 0 && instance.centre().length() + scale * shape.bounds().radius() < 1e100) {
      instances.add(instance);
    }
  }

  private double[] weightsOf(int index, Node node) {
    return weights.computeIfAbsent(
        index,
        key -> {
          float[] given =
              Objects.requireNonNullElse(node.weights(), scene.meshes().get(node.mesh()).weights());
          return IntStream.range(0, given.length).mapToDouble(i -> given[i]).toArray();
        });
  }

  private Deformer.Joints joints(int index) {
    Skin skin = scene.skins().get(index);
    return new Deformer.Joints(
        IntStream.range(0, skin.joints().length)
            .mapToObj(
                i ->
                    new Matrix4x3d(worldOf(skin.joints()[i]))
                        .mul(matrix(skin.inverseBindMatrices(), i)))
            .toList());
  }

  private Matrix4x3dc worldOf(int node) {
    return requireNonNull(world[node]);
  }

  private static Matrix4x3d local(Transform transform) {
    if (transform instanceof Transform.Trs trs) {
      return new Matrix4x3d()
          .translationRotateScale(
              new Vector3d(trs.translation()),
              Keyframes.rotation(trs.rotation()),
              new Vector3d(trs.scale()));
    }
    return matrix(((Transform.Matrix) transform).elements());
  }

  private static Matrix4x3d matrix(float[] matrices, int index) {
    double[] elements = new double[16];
    Arrays.setAll(elements, i -> matrices[16 * index + i]);
    return matrix(elements);
  }

  private static Matrix4x3d matrix(double[] m) {
    return new Matrix4x3d(
        m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10], m[12], m[13], m[14]);
  }
}
