package dev.framewire.server.importer.usd;

import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.usd.geometry.Deformation;
import dev.framewire.server.importer.usd.geometry.Geometries;
import dev.framewire.server.importer.usd.layer.Spec;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Transform;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.joml.Matrix4d;

/** Makes one stage's tree of nodes. A prim that leads to nothing visible gets none. */
final class NodeBuilder {
  /** An instancer that moves gets a node for each instance, if it has no more than this. */
  private static final int MAX_MOVING_INSTANCES = 1000;

  private static final Set<String> UNREAD =
      Set.of("NurbsPatch", "NurbsCurves", "HermiteCurves", "TetMesh", "Volume");

  private final SceneBuilder scene;
  private final UsdMeshes meshes;
  private final StageAnimation timeline;
  private final Skeletons skeletons;
  private final double meters;
  private final Budget budget;
  private final List<Integer> roots = new ArrayList<>();
  private final Set<Prim> instancers = new HashSet<>();
  private int depth;
  private long visits;

  NodeBuilder(
      SceneBuilder scene, UsdMeshes meshes, StageAnimation timeline, double meters, Budget budget) {
    this.scene = scene;
    this.meshes = meshes;
    this.timeline = timeline;
    this.meters = meters;
    this.budget = budget;
    skeletons = new Skeletons(scene, timeline, budget);
  }

  /** Returns the roots. */
  List<Integer> build(Prim root) {
    root.children().forEach(child -> add(child, true, roots));
    skeletons.addSkins();
    return meters == 1 || roots.isEmpty()
        ? roots
        : List.of(scene.addNode("", Xform.whole(new Matrix4d().scale(meters)), roots, -1));
  }

  /** What is hidden is still walked, as visible meshes may follow a hidden skeleton. */
  private void add(Prim prim, boolean parentShown, List<Integer> siblings) {
    String type = prim.type();
    if (type.equals("Material") || type.equals("GeomSubset")) {
      return;
    }
    Spec.checkDepth(++depth, "USD prims");
    budget.check(Limit.NODES, ++visits, "USD prims");
    Property visibility = prim.get("visibility");
    boolean blinks = visibility.times().length > 0;
    boolean shown =
        parentShown
            && (blinks || !visibility.text("").equals("invisible"))
            && !prim.get("purpose").text("").matches("guide|proxy");
    int index = scene.addNode(prim.name(), Transform.IDENTITY, List.of(), -1);
    var children = new ArrayList<Integer>();
    if (type.equals("Skeleton")) {
      skeletons.addJoints(prim, index, children);
    }
    if (!type.equals("PointInstancer")) {
      prim.children().forEach(child -> add(child, shown, children));
    } else if (shown) {
      addInstances(prim, children);
    }
    var xform = new Xform(prim);
    Node node =
        fill(prim, shown ? type : "", index, Xform.whole(xform.at(Property.REST)), children);
    scene.nodes.set(index, node);
    if (scene.nodes.size() == index + 1
        && Math.max(node.mesh(), Math.max(node.camera(), node.light())) < 0) {
      scene.nodes.remove(index);
    } else {
      timeline.addTransform(index, xform.times(), time -> Xform.split(xform.at(time)));
      (xform.resets && instancers.isEmpty() ? roots : siblings)
          .add(blinks ? addSwitch(index, visibility) : index);
    }
    if (shown && (UNREAD.contains(type) || prim.has("clips"))) {
      String what = UNREAD.contains(type) ? type + " prims" : "value clips";
      scene.warnings.add(Warnings.Code.UNSUPPORTED_EXTENSION, "USD's " + what + " are not read");
    }
    depth--;
  }

  private Node fill(
      Prim prim, String type, int index, Transform transform, List<Integer> children) {
    int mesh = -1;
    float[] weights = null;
    if (Geometries.isGeometry(type)) {
      Deformation deformation = Deformation.of(prim);
      mesh = meshes.add(prim, deformation);
      weights = mesh < 0 ? null : skeletons.deform(prim, index, deformation);
    }
    int camera = -1;
    if (type.equals("Camera")) {
      SceneCamera read = CamerasAndLights.camera(prim, meters);
      camera =
          scene.cameras.contains(read) ? scene.cameras.indexOf(read) : append(scene.cameras, read);
    }
    Light light = CamerasAndLights.light(prim, type, meters);
    return new Node(
        prim.name(),
        transform,
        children,
        mesh,
        -1,
        camera,
        light == null ? -1 : append(scene.lights, light),
        weights,
        null);
  }

  private static <T> int append(List<T> list, T item) {
    list.add(item);
    return list.size() - 1;
  }

  /** A parent that hides a node by scaling it to nothing. */
  private int addSwitch(int child, Property visibility) {
    DoubleFunction<double[]> scale =
        time ->
            visibility.text(time, "").equals("invisible") ? new double[3] : new double[] {1, 1, 1};
    var rest =
        new Transform.Trs(new double[3], Transform.IDENTITY.rotation(), scale.apply(Property.REST));
    int node = scene.addNode("", rest, List.of(child), -1);
    timeline.add(
        node, Animation.Property.SCALE, Animation.Interpolation.STEP, visibility.times(), scale);
    return node;
  }

  private void addInstances(Prim prim, List<Integer> children) {
    if (!instancers.add(prim)) {
      throw BadModel.because(
          "the instancers form a cycle: " + Text.quote(prim.path()) + " is its own prototype");
    }
    String orientations = prim.get("orientationsf").hasValue() ? "orientationsf" : "orientations";
    var places =
        new TransformArrays(
            prim.get("positions"), prim.get(orientations), prim.get("scales"), budget);
    double[] times = places.times();
    List<String> paths = prim.get("prototypes").targets();
    Map<Integer, List<Integer>> byPrototype = visibleInstances(prim, paths.size());
    boolean moving =
        times.length > 0 && prim.get("protoIndices").ints().length <= MAX_MOVING_INSTANCES;
    byPrototype.forEach(
        (which, instances) -> {
          Prim prototype = prim.find(paths.get(which));
          if (prototype == null) {
            scene.warnings.add(
                Warnings.Code.INVALID_GEOMETRY,
                "the prototype " + Text.quote(paths.get(which)) + " was not found");
          } else if (moving) {
            for (int instance : instances) {
              var below = new ArrayList<Integer>();
              int node = scene.addNode("", places.at(instance, Property.REST), below, -1);
              add(prototype, true, below);
              timeline.addTransform(node, times, time -> places.at(instance, time));
              children.add(node);
            }
          } else {
            for (Node part : flatten(prototype)) {
              children.add(addCopies(part, instances, places));
            }
          }
        });
    instancers.remove(prim);
  }

  private Map<Integer, List<Integer>> visibleInstances(Prim prim, int prototypes) {
    int[] which = prim.get("protoIndices").ints();
    int[] ids = prim.get("ids").ints();
    Set<Integer> hidden =
        Arrays.stream(prim.get("invisibleIds").ints()).boxed().collect(Collectors.toSet());
    budget.reserve(which.length, 24);
    var instances = new TreeMap<Integer, List<Integer>>();
    for (int i = 0; i < which.length; i++) {
      if (which[i] < 0 || which[i] >= prototypes) {
        throw BadModel.index("prototype index in " + Text.quote(prim.path()), which[i], prototypes);
      }
      if (!hidden.contains(i < ids.length ? ids[i] : i)) {
        instances.computeIfAbsent(which[i], unused -> new ArrayList<>()).add(i);
      }
    }
    return instances;
  }

  /** A prototype's meshes at rest, each with its transform in the prototype's parent. */
  private List<Node> flatten(Prim prototype) {
    int firstNode = scene.nodes.size();
    int firstTrack = timeline.tracks.size();
    var tops = new ArrayList<Integer>();
    add(prototype, true, tops);
    var parts = new ArrayList<Node>();
    var open = new ArrayDeque<>(tops.stream().map(scene.nodes::get).toList());
    while (!open.isEmpty()) {
      Node node = open.remove();
      for (int index : node.children()) {
        Node child = scene.nodes.get(index);
        open.add(
            child.withTransform(
                Xform.whole(
                    TransformArrays.matrix(node.transform())
                        .mul(TransformArrays.matrix(child.transform())))));
      }
      if (node.mesh() >= 0) {
        parts.add(node);
      }
    }
    scene.nodes.subList(firstNode, scene.nodes.size()).clear();
    timeline.tracks.subList(firstTrack, timeline.tracks.size()).clear();
    skeletons.forgetFrom(firstNode);
    return parts;
  }

  /** A part that has instances of its own comes from an instancer inside the prototype. */
  private int addCopies(Node part, List<Integer> instances, TransformArrays places) {
    float[] inner = part.instances() == null ? new Matrix4d().get(new float[16]) : part.instances();
    budget.check(Limit.TRIANGLES, (long) instances.size() * inner.length / 16, "instances");
    float[] matrices = budget.floats((long) instances.size() * inner.length);
    int at = 0;
    for (int instance : instances) {
      budget.poll(at);
      Matrix4d outer =
          TransformArrays.matrix(places.at(instance, Property.REST))
              .mul(TransformArrays.matrix(part.transform()));
      for (int i = 0; i < inner.length; i += 16, at += 16) {
        new Matrix4d(outer).mul(new Matrix4d().set(inner, i)).get(matrices, at);
      }
    }
    return append(
        scene.nodes,
        new Node(
            part.name(),
            Transform.IDENTITY,
            List.of(),
            part.mesh(),
            -1,
            -1,
            -1,
            part.weights(),
            matrices));
  }
}
