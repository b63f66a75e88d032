package dev.framewire.server.importer.threemf;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.threemf.ThreeMfPart.Component;
import dev.framewire.server.importer.threemf.ThreeMfPart.ObjectId;
import dev.framewire.server.importer.threemf.ThreeMfPart.ObjectResource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns a 3MF package's build items into nodes. Objects may use each other any number of times, so
 * the nodes that they unfold into are counted before any is made.
 */
final class ThreeMfBuild {

  private static final long VISITING = -1;

  /** A component on its way into the scene, with the filament that it inherits. */
  private record Pending(Component component, int filament) {}

  private record MeshKey(ObjectId object, int filament) {}

  private final String root;
  private final SlicerProject project;
  private final Map<MeshKey, Integer> meshes = new HashMap<>();
  private final SideFiles files;
  private final SceneBuilder scene;
  private final Budget budget;
  private final Map<String, ThreeMfPart> parts = new HashMap<>();
  private final Map<ObjectId, Long> nodeCounts = new HashMap<>();

  ThreeMfBuild(String root, SideFiles files, SceneBuilder scene, Budget budget) {
    this.files = files;
    this.scene = scene;
    this.budget = budget;
    this.root = root;
    project = new SlicerProject(files, scene, budget);
  }

  static String findPart(SideFiles files, String path) {
    String found = files.find("", path);
    if (found == null) {
      throw BadModel.because("the 3MF package lacks its part " + Text.quote(path));
    }
    return found;
  }

  private ThreeMfPart part(String path) {
    return parts.computeIfAbsent(
        findPart(files, path),
        name -> new ThreeMfPart(name, name.equals(root), files, project, scene, budget));
  }

  private ObjectResource object(ObjectId key) {
    ThreeMfPart known = parts.get(key.path());
    ObjectResource object = (known != null ? known : part(key.path())).objects.get(key.id());
    if (object == null) {
      throw BadModel.because(Text.quote(key.path()) + " has no object with the id " + key.id());
    }
    return object;
  }

  void build() {
    List<Component> items = part(root).build;
    long nodes = 0;
    for (Component item : items) {
      nodes = Counts.add(nodes, countNodes(item.object()));
    }
    budget.check(Limit.NODES, nodes, "nodes");
    budget.reserve(nodes, 128);
    // Breadth first, so that a node's index is its place in this list.
    var pending = new ArrayList<Pending>();
    items.forEach(item -> pending.add(new Pending(item, settings(item.object()).filament)));
    for (int i = 0; i < pending.size(); i++) {
      Pending next = pending.get(i);
      ObjectId id = next.component.object();
      ObjectResource object = object(id);
      var children = new ArrayList<Integer>();
      for (Component component : object.components()) {
        SlicerProject.Settings own = settings(id).components.get(component.object().id());
        if (own == null ? !object(component.object()).auxiliary() : !own.helper) {
          children.add(pending.size());
          pending.add(
              new Pending(
                  component, own == null || own.filament == 0 ? next.filament : own.filament));
        }
      }
      int mesh =
          object.primitives().isEmpty()
              ? -1
              : meshes.computeIfAbsent(
                  new MeshKey(new ObjectId(part(id.path()).path, id.id()), next.filament),
                  this::addMesh);
      scene.addNode(object.name(), next.component.transform(), List.copyOf(children), mesh);
      if (i < items.size()) {
        scene.roots.add(i);
      }
    }
  }

  private SlicerProject.Settings settings(ObjectId id) {
    return id.path().equals(root) ? project.object(id.id()) : new SlicerProject.Settings();
  }

  private int addMesh(MeshKey key) {
    ObjectResource object = object(key.object);
    budget.reserve(object.primitives().size(), 128);
    return scene.addMesh(
        object.name(),
        object.primitives().stream()
            .map(
                part ->
                    part.material() == ThreeMfMesh.INHERITED
                        ? Primitives.withMaterial(part, project.material(key.filament))
                        : part)
            .toList());
  }

  private long countNodes(ObjectId start) {
    record Step(ObjectId key, boolean leaving) {}
    var steps = new ArrayDeque<Step>();
    steps.push(new Step(start, false));
    while (!steps.isEmpty()) {
      Step step = steps.pop();
      List<Component> components = object(step.key).components();
      Long known = nodeCounts.get(step.key);
      if (step.leaving) {
        long count = 1;
        for (Component component : components) {
          count = Counts.add(count, requireNonNull(nodeCounts.get(component.object())));
        }
        nodeCounts.put(step.key, count);
      } else if (known == null) {
        nodeCounts.put(step.key, VISITING);
        steps.push(new Step(step.key, true));
        components.forEach(component -> steps.push(new Step(component.object(), false)));
      } else if (known == VISITING) {
        throw BadModel.because(
            "the 3MF objects form a cycle: object " + step.key.id() + " is a component of itself");
      }
    }
    return requireNonNull(nodeCounts.get(start));
  }
}
