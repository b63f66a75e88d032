package dev.framewire.server.importer.usd.stage;

import dev.framewire.server.importer.usd.layer.Spec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A composed prim. Its children are composed when they are first asked for. */
public final class Prim {
  private final UsdStage stage;
  private final @Nullable Prim parent;
  private final String name;
  private final int depth;

  /** Strongest first, so the first is the top of their tree. */
  private final List<Site> sites;

  private final Map<String, Prim> children = new HashMap<>(2);

  Prim(UsdStage stage, @Nullable Prim parent, String name, List<Site> sites) {
    this.stage = stage;
    this.parent = parent;
    this.name = name;
    this.sites = sites;
    depth = parent == null ? 0 : parent.depth + 1;
    Spec.checkDepth(depth, "USD prims");
  }

  public String name() {
    return name;
  }

  public String path() {
    return sites.get(0).path;
  }

  public @Nullable Prim parent() {
    return parent;
  }

  private Stream<Spec> specs() {
    return sites.stream().flatMap(site -> site.opinions.stream()).map(Opinion::spec);
  }

  public String type() {
    return specs()
        .map(spec -> spec.text("typeName"))
        .filter(type -> !type.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** True if any layer sets this metadata. */
  public boolean has(String field) {
    return specs().anyMatch(spec -> spec.has(field));
  }

  private boolean flag(String field, boolean otherwise) {
    return specs()
        .filter(spec -> spec.has(field))
        .findFirst()
        .map(spec -> spec.number(field, 0) != 0)
        .orElse(otherwise);
  }

  /** False for an inactive prim, a class, and one that only overrides. */
  public boolean isDefined() {
    return flag("active", true)
        && specs()
                .mapToDouble(spec -> spec.number("specifier", 1))
                .filter(kind -> kind != 1)
                .findFirst()
                .orElse(1)
            == 0;
  }

  public @Nullable Prim child(String childName) {
    Prim child = children.get(childName);
    if (child == null) {
      boolean instance = sites.size() > 1 && flag("instanceable", false);
      Site site = sites.get(0).descend(childName, Site.Arc.ROOT, null, !instance);
      if (site.isEmpty()) {
        return null;
      }
      child = stage.compose(this, childName, site);
      children.put(childName, child);
    }
    return child;
  }

  /** The defined children. Those of weaker layers come first. */
  public List<Prim> children() {
    var names = new LinkedHashSet<String>();
    List<Spec> specs = specs().toList();
    for (int i = specs.size() - 1; i >= 0; i--) {
      names.addAll(specs.get(i).children().keySet());
    }
    return names.stream()
        .map(this::child)
        .filter(Objects::nonNull)
        .filter(Prim::isDefined)
        .toList();
  }

  public Set<String> propertyNames() {
    var names = new LinkedHashSet<String>();
    specs().forEach(spec -> names.addAll(spec.properties().keySet()));
    return names;
  }

  /** A property that no layer has gives every default. */
  public Property get(String property) {
    var found = new ArrayList<Property.Source>(1);
    for (Site site : sites) {
      for (Opinion opinion : site.opinions) {
        Spec spec = opinion.spec().properties().get(property);
        if (spec != null) {
          found.add(new Property.Source(opinion.with(spec), site));
        }
      }
    }
    return new Property(found);
  }

  /** The property here, or on the nearest ancestor that gives it a value or a target. */
  public Property inherited(String property) {
    Property found = get(property);
    return parent == null || found.hasValue() || !found.targets().isEmpty()
        ? found
        : parent.inherited(property);
  }

  /** The prim at a path of the same stage. */
  public @Nullable Prim find(String path) {
    return stage.find(path);
  }

  /** The prim that a relationship names first. */
  public @Nullable Prim follow(Property relationship) {
    List<String> targets = relationship.targets();
    return targets.isEmpty() ? null : find(targets.get(0));
  }
}
