package dev.framewire.server.importer.builder;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.mesh.DoubledFaces;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.mesh.Triangles;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Pointer;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Transform;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Settles which side of each triangle shows. Faces that are doubled back to back become
 * single-sided, so that they do not z-fight, and a winding that contradicts the normals is
 * reversed.
 */
final class FaceSides {
  /** Meshes with equal keys keep their places relative to each other. */
  private record Space(int parent, DoubleBuffer transform) {}

  private final SceneBuilder scene;
  private final Budget budget;
  private final Map<Integer, Integer> singleSided = new HashMap<>();

  private FaceSides(SceneBuilder scene, Budget budget) {
    this.scene = scene;
    this.budget = budget;
  }

  static void repair(SceneBuilder scene, Budget budget) {
    var sides = new FaceSides(scene, budget);
    sides.meshesBySpace().forEach(sides::repair);
  }

  /** A face's two sides are often in two groups of the file, and so in two meshes. */
  private Collection<List<Integer>> meshesBySpace() {
    int[] parents = NodeTree.parents(scene.nodes);
    var animated = new BitSet();
    for (Animation animation : scene.animations) {
      animation.tracks().stream()
          .filter(track -> track.node() >= 0 && track.node() < parents.length)
          .forEach(track -> animated.set(track.node()));
      for (Animation.PointerTrack track : animation.pointers()) {
        if (track.pointer() instanceof Pointer.Visibility visibility) {
          animated.set(visibility.node());
        }
      }
    }
    var spaces = new TreeMap<Integer, Space>();
    for (int index = 0; index < parents.length; index++) {
      Node node = scene.nodes.get(index);
      if (node.mesh() >= 0) {
        boolean alone =
            (parents[index] < 0 && !scene.variantRoots.isEmpty())
                || spaces.containsKey(node.mesh())
                || animated.get(index)
                || !node.visible()
                || node.instances() != null;
        spaces.put(
            node.mesh(),
            alone
                ? new Space(index, DoubleBuffer.allocate(0))
                : new Space(parents[index], numbers(node.transform())));
      }
    }
    var groups = new LinkedHashMap<Space, List<Integer>>();
    spaces.forEach(
        (mesh, space) -> groups.computeIfAbsent(space, key -> new ArrayList<>()).add(mesh));
    return groups.values();
  }

  private static DoubleBuffer numbers(Transform transform) {
    return DoubleBuffer.wrap(
        transform instanceof Transform.Trs trs
            ? Stream.of(trs.translation(), trs.rotation(), trs.scale())
                .flatMapToDouble(Arrays::stream)
                .toArray()
            : ((Transform.Matrix) transform).elements());
  }

  private void repair(List<Integer> meshes) {
    List<Primitive> parts =
        meshes.stream()
            .flatMap(mesh -> scene.meshes.get(mesh).primitives().stream())
            .filter(FaceSides::hasFaces)
            .toList();
    List<BitSet> against =
        parts.stream()
            .map(
                part ->
                    scene.allNormalsComputed()
                        ? new BitSet()
                        : Triangles.againstNormals(part, budget))
            .toList();
    boolean search =
        against.stream().anyMatch(set -> !set.isEmpty())
            || (parts.stream().anyMatch(part -> material(part).doubleSided()) && !lookAlike(parts));
    if (!search) {
      return;
    }
    List<DoubledFaces.Found> doubled = DoubledFaces.find(parts, budget);
    int next = 0;
    for (int index : meshes) {
      var repaired = new ArrayList<Primitive>();
      for (Primitive part : scene.meshes.get(index).primitives()) {
        if (hasFaces(part)) {
          repaired.addAll(
              cull(reconcile(part, against.get(next), doubled.get(next)), doubled.get(next)));
          next++;
        } else {
          repaired.add(part);
        }
      }
      scene.meshes.set(index, scene.meshes.get(index).withPrimitives(List.copyOf(repaired)));
    }
  }

  private static boolean hasFaces(Primitive part) {
    return part.mode() == Primitive.Mode.TRIANGLES;
  }

  /** True if it makes no difference which side of a doubled face wins the depth test. */
  private boolean lookAlike(List<Primitive> parts) {
    Material material = material(parts.get(0));
    return material.alphaMode() == Material.AlphaMode.OPAQUE
        && material.textures().isEmpty()
        && parts.stream()
            .allMatch(part -> part.material() == parts.get(0).material() && part.colors() == null);
  }

  private Material material(Primitive part) {
    return part.material() < 0 ? Material.DEFAULT : scene.materials.get(part.material());
  }

  /** The normals are believed over the winding, unless the winding was chosen to pick a side. */
  private Primitive reconcile(Primitive part, BitSet against, DoubledFaces.Found doubled) {
    // A single-sided mesh that is all inside out is meant so, as a cartoon outline or a sky is.
    boolean meant =
        !material(part).doubleSided() && against.cardinality() > part.elementCount() * 0.9;
    var keepWinding = (BitSet) against.clone();
    if (!meant) {
      // The back of a doubled face often shares the front's normals.
      keepWinding.and(doubled.triangles());
    }
    against.andNot(keepWinding);
    Primitive rewound = against.isEmpty() ? part : Triangles.rewind(part, against, budget);
    return keepWinding.isEmpty() ? rewound : Triangles.reverseNormals(rewound, keepWinding, budget);
  }

  private List<Primitive> cull(Primitive part, DoubledFaces.Found doubled) {
    BitSet triangles = doubled.triangles();
    if (triangles.isEmpty() || !material(part).doubleSided()) {
      return List.of(part);
    }
    // Where two solids touch, the doubled faces are hidden, and splitting would open the solid.
    if (triangles.cardinality() < part.elementCount()
        && !doubled.withItself()
        && Triangles.isClosed(part)) {
      return List.of(part);
    }
    int material =
        singleSided.computeIfAbsent(
            part.material(),
            source -> scene.addCopyOfMaterial(source, material(part).singleSided()));
    return Primitives.split(
            part, triangle -> triangles.get(triangle) ? material : part.material(), budget)
        .entrySet()
        .stream()
        .map(entry -> Primitives.withMaterial(entry.getValue(), entry.getKey()))
        .toList();
  }
}
