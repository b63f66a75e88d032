package dev.framewire.server.importer;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.ThreeMfPart.ObjectId;
import dev.framewire.server.importer.ThreeMfPart.Placement;
import dev.framewire.server.importer.ThreeMfPart.Shape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a 3MF package. Objects may use each other any number of times, so the nodes that they
 * unfold into are counted before any is made.
 */
final class ThreeMfReader {
  private static final String RELATIONSHIPS = "_rels/.rels";
  private static final long VISITING = -1;

  private final SideFiles files;
  private final SceneBuilder scene;
  private final Budget budget;
  private final Map<String, ThreeMfPart> parts = new HashMap<>();
  private final Map<ObjectId, Long> nodeCounts = new HashMap<>();

  private ThreeMfReader(SideFiles files, SceneBuilder scene, Budget budget) {
    this.files = files;
    this.scene = scene;
    this.budget = budget;
  }

  static boolean isPackage(Zip zip) {
    return !modelFiles(zip).isEmpty()
        && (zip.files().containsKey(RELATIONSHIPS) || zip.files().containsKey("3D/3dmodel.model"));
  }

  private static List<String> modelFiles(Zip zip) {
    return zip.sizes().keySet().stream()
        .filter(name -> SideFiles.extension(name).equals("model"))
        .toList();
  }

  static void read(Zip zip, SceneBuilder scene, Budget budget) {
    SideFiles files = SideFiles.closed(zip.files(), budget);
    String root = modelFiles(zip).get(0);
    if (zip.files().containsKey(RELATIONSHIPS)) {
      var xml = new Xml(files.open(RELATIONSHIPS), RELATIONSHIPS, budget);
      while (xml.next()) {
        if (xml.text("Type").endsWith("/3dmodel")) {
          root = Zip.path(xml.text("Target"));
        }
      }
    }
    new ThreeMfReader(files, scene, budget).build(root);
  }

  private ThreeMfPart part(String path) {
    String found = files.find("", path);
    if (found == null) {
      throw BadModel.because("the 3MF package lacks its part " + Text.quote(path));
    }
    return parts.computeIfAbsent(found, name -> new ThreeMfPart(name, files, scene, budget));
  }

  private Shape shape(ObjectId key) {
    ThreeMfPart known = parts.get(key.path());
    Shape shape = (known != null ? known : part(key.path())).objects.get(key.id());
    if (shape == null) {
      throw BadModel.because(Text.quote(key.path()) + " has no object with the id " + key.id());
    }
    return shape;
  }

  private void build(String root) {
    List<Placement> items = part(root).build;
    long nodes = 0;
    for (Placement item : items) {
      nodes = Counts.add(nodes, countNodes(item.object()));
    }
    budget.check(Limit.NODES, nodes, "nodes");
    budget.reserve(nodes, 128);
    // Breadth first, so that a node's index is its place in this list.
    var pending = new ArrayList<>(items);
    for (int i = 0; i < pending.size(); i++) {
      Shape shape = shape(pending.get(i).object());
      var children = new ArrayList<Integer>();
      for (Placement component : shape.components()) {
        children.add(pending.size());
        pending.add(component);
      }
      scene.addNode(shape.name(), pending.get(i).transform(), List.copyOf(children), shape.mesh());
      if (i < items.size()) {
        scene.roots.add(i);
      }
    }
  }

  private long countNodes(ObjectId start) {
    record Step(ObjectId key, boolean leaving) {}
    var steps = new ArrayDeque<Step>();
    steps.push(new Step(start, false));
    while (!steps.isEmpty()) {
      Step step = steps.pop();
      List<Placement> components = shape(step.key).components();
      Long known = nodeCounts.get(step.key);
      if (step.leaving) {
        long count = 1;
        for (Placement component : components) {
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
