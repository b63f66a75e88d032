package dev.framewire.server.importer.usd;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.usd.geometry.Deformation;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Skin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** Turns one stage's UsdSkel prims into joints, skins and their tracks. */
final class Skeletons {
  /** A skeleton's own node, and its joints' indices and nodes. */
  private record Skeleton(int node, Map<String, Integer> indices, int[] nodes) {}

  private final SceneBuilder scene;
  private final StageAnimation timeline;
  private final Budget budget;
  private final Map<Prim, Skeleton> skeletons = new HashMap<>();
  private final Map<Integer, Prim> skinned = new LinkedHashMap<>();

  Skeletons(SceneBuilder scene, StageAnimation timeline, Budget budget) {
    this.scene = scene;
    this.timeline = timeline;
    this.budget = budget;
  }

  private static @Nullable Prim animationOf(@Nullable Prim skeleton) {
    return skeleton == null ? null : skeleton.follow(skeleton.inherited("skel:animationSource"));
  }

  private static Map<String, Integer> indices(List<String> names) {
    var indices = new HashMap<String, Integer>();
    IntStream.range(0, names.size()).forEach(i -> indices.putIfAbsent(names.get(i), i));
    return indices;
  }

  /** Adds a node for each joint, and puts the topmost among the children of the skeleton's node. */
  void addJoints(Prim prim, int node, List<Integer> children) {
    List<String> paths = prim.get("joints").texts();
    Map<String, Integer> indices = indices(paths);
    double[] rest = prim.get("restTransforms").doubles(Property.REST);
    double[] bind = prim.get("bindTransforms").doubles(Property.REST);
    List<List<Integer>> below =
        Stream.<List<Integer>>generate(ArrayList::new).limit(paths.size()).toList();
    int[] nodes = new int[paths.size()];
    for (int i = 0; i < nodes.length; i++) {
      int parent = parentOf(paths.get(i), indices);
      Matrix4d local = Xform.matrixAt(rest, i);
      if (i >= rest.length / 16) {
        local =
            (parent < 0 ? new Matrix4d() : Xform.inverse(Xform.matrixAt(bind, parent)))
                .mul(Xform.matrixAt(bind, i));
      }
      nodes[i] =
          scene.addNode(SideFiles.fileName(paths.get(i)), Xform.whole(local), below.get(i), -1);
      (parent < 0 ? children : below.get(parent)).add(nodes[i]);
    }
    var skeleton = new Skeleton(node, indices, nodes);
    skeletons.put(prim, skeleton);
    Prim animation = animationOf(prim);
    if (animation != null && animation.get("rotations").hasValue()) {
      animate(skeleton, animation);
    }
  }

  private static int parentOf(String path, Map<String, Integer> indices) {
    for (int slash = path.lastIndexOf('/'); slash > 0; slash = path.lastIndexOf('/', slash - 1)) {
      Integer parent = indices.get(path.substring(0, slash));
      if (parent != null) {
        return parent;
      }
    }
    return -1;
  }

  /** An animation that does not change is a pose, which replaces the rest pose. */
  private void animate(Skeleton skeleton, Prim animation) {
    var poses =
        new TransformArrays(
            animation.get("translations"),
            animation.get("rotations"),
            animation.get("scales"),
            budget);
    double[] times = poses.times();
    indices(animation.get("joints").texts())
        .forEach(
            (path, index) -> {
              Integer joint = skeleton.indices().get(path);
              if (joint != null) {
                int node = skeleton.nodes()[joint];
                timeline.addTransform(node, times, time -> poses.at(index, time));
                if (times.length == 0) {
                  scene.nodes.set(
                      node, scene.nodes.get(node).withTransform(poses.at(index, Property.REST)));
                }
              }
            });
  }

  /** Animates a mesh's morph targets, and returns their weights at rest. */
  float @Nullable [] deform(Prim prim, int node, Deformation deformation) {
    if (deformation.skinned()) {
      skinned.put(node, prim);
    }
    if (deformation.targets() == 0) {
      return null;
    }
    Prim animation = animationOf(prim.follow(prim.inherited("skel:skeleton")));
    Prim source = animation == null ? prim : animation;
    Map<String, Integer> indices = indices(source.get("blendShapes").texts());
    Property weights = source.get("blendShapeWeights");
    double[] samples = deformation.pointTimes();
    DoubleFunction<double[]> weightsAt =
        time -> {
          double[] given = weights.doubles(time);
          double[] all = new double[deformation.targets()];
          for (int i = 0; i < deformation.names().size(); i++) {
            int index = indices.getOrDefault(deformation.names().get(i), given.length);
            all[i] =
                index < given.length && Float.isFinite((float) given[index]) ? given[index] : 0;
          }
          for (int i = 0; i < samples.length && !Double.isNaN(time); i++) {
            all[deformation.names().size() + i] = share(samples, i, time);
          }
          return all;
        };
    double[] times =
        DoubleStream.concat(Arrays.stream(weights.times()), Arrays.stream(samples))
            .sorted()
            .toArray();
    timeline.add(
        node, Animation.Property.WEIGHTS, Animation.Interpolation.LINEAR, times, weightsAt);
    double[] rest = weightsAt.apply(Property.REST);
    float[] floats = new float[rest.length];
    IntStream.range(0, rest.length).forEach(i -> floats[i] = (float) rest[i]);
    return floats;
  }

  /** A sample's weight in linear interpolation: 1 at its own time, and 0 at its neighbours'. */
  private static double share(double[] times, int index, double time) {
    int neighbor = time < times[index] ? index - 1 : index + 1;
    return neighbor < 0 || neighbor == times.length
        ? 1
        : Math.max(0, (times[neighbor] - time) / (times[neighbor] - times[index]));
  }

  /** Forgets what was added from this node on. */
  void forgetFrom(int node) {
    skeletons.values().removeIf(skeleton -> skeleton.node() >= node);
    skinned.keySet().removeIf(index -> index >= node);
  }

  /** Runs last, since a mesh may come before its skeleton. */
  void addSkins() {
    skinned.forEach(
        (index, prim) -> {
          Prim target = prim.follow(prim.inherited("skel:skeleton"));
          Skeleton skeleton = skeletons.get(target);
          if (target != null && skeleton != null && skeleton.nodes().length > 0) {
            Node node = scene.nodes.get(index);
            scene.nodes.set(
                index,
                new Node(
                    node.name(),
                    node.transform(),
                    node.children(),
                    node.mesh(),
                    scene.skins.size(),
                    -1,
                    -1,
                    node.weights(),
                    null));
            scene.skins.add(skin(prim, target, skeleton));
          }
        });
  }

  /** A mesh may list the joints in an order of its own. */
  private Skin skin(Prim prim, Prim target, Skeleton skeleton) {
    List<String> own = prim.inherited("skel:joints").texts();
    List<String> paths = own.isEmpty() ? target.get("joints").texts() : own;
    double[] bind = target.get("bindTransforms").doubles(Property.REST);
    Matrix4d placed =
        Xform.matrixAt(prim.inherited("primvars:skel:geomBindTransform").doubles(Property.REST), 0);
    var skin = new Skin(budget.ints(paths.size()), budget.floats(16L * paths.size()));
    for (int i = 0; i < paths.size(); i++) {
      Integer joint = skeleton.indices().get(paths.get(i));
      skin.joints()[i] = joint == null ? skeleton.node() : skeleton.nodes()[joint];
      Matrix4d unbind = joint == null ? new Matrix4d() : Xform.inverse(Xform.matrixAt(bind, joint));
      unbind.mul(placed).get(skin.inverseBindMatrices(), 16 * i);
    }
    return skin;
  }
}
