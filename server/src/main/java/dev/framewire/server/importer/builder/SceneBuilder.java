package dev.framewire.server.importer.builder;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.mesh.GeometryRepair;
import dev.framewire.server.importer.mesh.Slivers;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.ImageBasedLight;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Pointer;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Skin;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The lists that a reader fills. {@link #build} validates them and makes the {@link Scene}. */
public final class SceneBuilder {
  public final List<Node> nodes = new ArrayList<>();
  public final List<Integer> roots = new ArrayList<>();
  public final Map<Integer, List<Integer>> variantRoots = new HashMap<>();
  public final List<Mesh> meshes = new ArrayList<>();
  public final List<Material> materials = new ArrayList<>();
  public final List<Skin> skins = new ArrayList<>();
  public final List<Animation> animations = new ArrayList<>();
  public final List<SceneCamera> cameras = new ArrayList<>();
  public final List<Light> lights = new ArrayList<>();
  public final List<String> variants = new ArrayList<>();
  public final Warnings warnings = new Warnings();
  public final SceneImages images;

  private final Budget budget;
  private final IdentityHashMap<Material, Integer> defaults = new IdentityHashMap<>();

  private final Map<Integer, List<Integer>> materialCopies = new HashMap<>();
  private final Map<Integer, Integer> materialOrigins = new HashMap<>();
  private @Nullable UpAxis upAxis;
  private boolean allNormalsComputed;
  private @Nullable ImageBasedLight imageLight;

  public SceneBuilder(Budget budget) {
    this.budget = budget;
    this.images = new SceneImages(budget, warnings);
  }

  public void setImageLight(ImageBasedLight light) {
    imageLight = light;
  }

  /** Says that no normal came from the file, which spares comparing them with the winding. */
  public void noteAllNormalsComputed() {
    allNormalsComputed = true;
  }

  boolean allNormalsComputed() {
    return allNormalsComputed;
  }

  /** Records the up axis that the file states. A request's own still takes precedence. */
  public void setUpAxis(UpAxis axis) {
    upAxis = axis;
  }

  public UpAxis upAxisOr(UpAxis otherwise) {
    return upAxis == null ? otherwise : upAxis;
  }

  public int addMaterial(Material material) {
    materials.add(material);
    return materials.size() - 1;
  }

  /** Adds a changed copy of a material, which follows the same animations. */
  int addCopyOfMaterial(int source, Material copy) {
    budget.reserve(1, 512);
    int index = addMaterial(copy);
    int origin = materialOrigins.getOrDefault(source, source);
    materialOrigins.put(index, origin);
    materialCopies.computeIfAbsent(origin, key -> new ArrayList<>()).add(index);
    return index;
  }

  private Animation withMaterialCopies(Animation animation) {
    var pointers = new ArrayList<>(animation.pointers());
    for (Animation.PointerTrack track : animation.pointers()) {
      if (track.pointer() instanceof Pointer.OfMaterial pointer) {
        for (int copy : materialCopies.getOrDefault(pointer.material(), List.of())) {
          budget.reserve(1, 64);
          pointers.add(
              new Animation.PointerTrack(
                  pointer.at(copy), track.interpolation(), track.times(), track.values()));
        }
      }
    }
    return new Animation(animation.name(), animation.duration(), animation.tracks(), pointers);
  }

  /** The material for geometry that the file gives none. */
  public int defaultMaterial(Primitive.Mode mode, boolean vertexColors) {
    Material colored =
        mode == Primitive.Mode.TRIANGLES ? ClassicMaterial.WHITE : ClassicMaterial.UNLIT;
    return defaults.computeIfAbsent(
        vertexColors ? colored : ClassicMaterial.UNPAINTED, this::addMaterial);
  }

  public int addMesh(String name, List<Primitive> primitives) {
    meshes.add(new Mesh(name, primitives, new float[0]));
    return meshes.size() - 1;
  }

  public int addNode(String name, Transform transform, List<Integer> children, int mesh) {
    budget.check(Limit.NODES, nodes.size() + 1L, "nodes");
    nodes.add(new Node(name, transform, children, mesh, -1, -1, -1, null, null));
    return nodes.size() - 1;
  }

  /** Adds a mesh with a root node of its own. */
  public void addObject(String name, Transform transform, List<Primitive> primitives) {
    roots.add(addNode(name, transform, List.of(), addMesh(name, primitives)));
  }

  public Scene build(String format, UpAxis up) {
    int[] drawn = NodeTree.drawn(nodes, roots, budget);
    var repair = new GeometryRepair(budget, warnings);
    meshes.replaceAll(repair::repair);
    Slivers.outlineIfAlone(meshes, budget, warnings);
    var check = new SceneCheck(this, budget);
    check.checkReferences();
    long elements = check.countElements(drawn);
    for (List<Integer> others : variantRoots.values()) {
      elements += check.countElements(NodeTree.drawn(nodes, others, budget));
    }
    if (elements == 0) {
      throw SceneCheck.noGeometry();
    }
    UdimTiles.split(this, budget);
    FaceSides.repair(this, budget);
    animations.replaceAll(this::withMaterialCopies);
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
        warnings.list(),
        imageLight,
        Map.copyOf(variantRoots));
  }
}
