package dev.framewire.server.importer.usd;

import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a prim's material by the rules of UsdShadeMaterialBindingAPI. */
final class MaterialBinding {
  /** The bindings for previews come first, and those for final renders are the last resort. */
  private static final List<String> PURPOSES = List.of(":preview", "", ":full");

  private MaterialBinding() {}

  static @Nullable Prim of(Prim prim) {
    for (String purpose : PURPOSES) {
      Prim found = null;
      for (Prim level = prim; level != null; level = level.parent()) {
        Property binding = bindingAt(level, purpose, prim.path());
        List<String> targets = binding.targets();
        if (!targets.isEmpty()
            && (found == null
                || "strongerThanDescendants".equals(binding.metadata("bindMaterialAs")))) {
          Prim material = prim.find(targets.get(targets.size() - 1));
          found = material == null ? found : material;
        }
      }
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** A binding through a collection that holds the path, or else the direct one. */
  private static Property bindingAt(Prim level, String purpose, String path) {
    String prefix = "material:binding:collection" + purpose + ":";
    for (String name : level.propertyNames()) {
      if (name.startsWith(prefix) && name.indexOf(':', prefix.length()) < 0) {
        List<String> targets = level.get(name).targets();
        if (targets.size() == 2 && holds(level, targets.get(0), path)) {
          return level.get(name);
        }
      }
    }
    return level.get("material:binding" + purpose);
  }

  private static boolean holds(Prim any, String collection, String path) {
    String[] parts = collection.split("\\.", 2);
    Prim owner = parts.length == 2 ? any.find(parts[0]) : null;
    return owner != null
        && nearest(owner.get(parts[1] + ":includes"), path)
            > nearest(owner.get(parts[1] + ":excludes"), path);
  }

  /** The length of the longest target that is the path or one of its ancestors. */
  private static int nearest(Property list, String path) {
    return list.targets().stream()
        .filter(target -> (path + "/").startsWith(target + "/"))
        .mapToInt(String::length)
        .max()
        .orElse(0);
  }
}
