package dev.framewire.server.importer;

import dev.framewire.server.base.Limit;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Skin;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** The lists that a reader fills. {@link #build} holds them to the promises of {@link Scene}. */
final class SceneBuilder {
  final List<Node> nodes = new ArrayList<>();
  final List<Integer> roots = new ArrayList<>();
  final List<Mesh> meshes = new ArrayList<>();
  final List<Material> materials = new ArrayList<>();
  final List<Skin> skins = new ArrayList<>();
  final List<Animation> animations = new ArrayList<>();
  final List<SceneCamera> cameras = new ArrayList<>();
  final List<Light> lights = new ArrayList<>();
  final List<String> variants = new ArrayList<>();
  final Warnings warnings = new Warnings();
  final SceneImages images;

  private final Budget budget;
  private final IdentityHashMap<Material, Integer> defaults = new IdentityHashMap<>();

  SceneBuilder(Budget budget) {
    this.budget = budget;
    this.images = new SceneImages(budget, warnings);
  }

  int addMaterial(Material material) {
    materials.add(material);
    return materials.size() - 1;
  }

  /** The material for geometry that the file gives none. */
  int defaultMaterial(Primitive.Mode mode, boolean vertexColors) {
    Material colored =
        mode == Primitive.Mode.TRIANGLES ? ClassicMaterial.WHITE : ClassicMaterial.UNLIT;
    return defaults.computeIfAbsent(
        vertexColors ? colored : ClassicMaterial.UNPAINTED, this::addMaterial);
  }

  int addMesh(String name, List<Primitive> primitives) {
    meshes.add(new Mesh(name, primitives, new float[0]));
    return meshes.size() - 1;
  }

  int addNode(String name, Transform transform, List<Integer> children, int mesh) {
    budget.check(Limit.NODES, nodes.size() + 1L, "nodes");
    nodes.add(new Node(name, transform, children, mesh, -1, -1, -1, null, null));
    return nodes.size() - 1;
  }

  /** Adds a mesh with a root node of its own. */
  void addObject(String name, Transform transform, List<Primitive> primitives) {
    roots.add(addNode(name, transform, List.of(), addMesh(name, primitives)));
  }

  Scene build(String format, UpAxis up) {
    int[] drawn = NodeTree.drawn(nodes, roots, budget);
    var repair = new GeometryRepair(budget, warnings);
    meshes.replaceAll(repair::repair);
    Slivers.outlineIfAlone(meshes, budget, warnings);
    new SceneCheck(this, budget).check(drawn);
    animations.replaceAll(new AnimationRepair(this, budget)::repair);
    return new Scene(
        format,
        List.copyOf(nodes),
        List.copyOf(roots),
        Transforms.turningUp(up),
        List.copyOf(meshes),
        List.copyOf(materials),
        images.list(),
        List.copyOf(skins),
        List.copyOf(animations),
        List.copyOf(cameras),
        List.copyOf(lights),
        List.copyOf(variants),
        warnings.list());
  }
}
