package dev.framewire.server.importer.usd.stage;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.usd.layer.Reference;
import dev.framewire.server.importer.usd.layer.Spec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A root layer composed with all that it names, under one choice of variants. */
public final class UsdStage {
  private static final int MAX_SITES = 2048;
  private static final int BYTES_PER_SITE = 256;

  /** A variant of a set. */
  public record Variant(String set, String name) {}

  private record Place(Layer stack, String path) {}

  private final Layers layers;
  private final @Nullable Variant chosen;
  private final Budget budget;
  private final Warnings warnings;
  private final Map<Place, Site> composed = new HashMap<>();
  private final Set<Place> composing = new HashSet<>();
  private final Map<Variant, Boolean> variants = new LinkedHashMap<>();
  private @Nullable Prim root;
  private long prims;
  private long reserved;

  /** {@code chosen} replaces the file's selection on every prim that has that variant. */
  public UsdStage(Layers layers, @Nullable Variant chosen, Budget budget, Warnings warnings) {
    this.layers = layers;
    this.chosen = chosen;
    this.budget = budget;
    this.warnings = warnings;
  }

  public Prim root() {
    if (root == null) {
      root = new Prim(this, null, "", site(layers.root(), "").byStrength());
    }
    return root;
  }

  public @Nullable Prim find(String path) {
    Prim prim = root();
    for (String name : path.split("/", -1)) {
      prim = prim == null || name.isEmpty() ? prim : prim.child(name);
    }
    return prim;
  }

  /** The variants met so far. Each is true if choosing it would change nothing. */
  public Map<Variant, Boolean> variants() {
    return variants;
  }

  /** How many prims have been composed. */
  public long size() {
    return prims;
  }

  /** Returns the composed prims' memory to the budget. */
  public void release() {
    budget.release(reserved, 1);
    reserved = 0;
  }

  Prim compose(Prim parent, String name, Site site) {
    budget.check(Limit.NODES, ++prims, "USD prims");
    return new Prim(this, parent, name, addArcs(site));
  }

  /** The finished sites of a path, as if its layer stack were the stage's. */
  private Site site(Layer stack, String path) {
    var place = new Place(stack, path);
    Site site = composed.get(place);
    if (site == null) {
      if (!composing.add(place)) {
        throw cycle(stack, path);
      }
      Spec.checkDepth(composing.size(), "USD composition");
      if (path.isEmpty()) {
        site = new Site(stack, "", layers.stack(stack), Site.Arc.ROOT, null);
      } else {
        site = start(stack, path, Site.Arc.ROOT, null);
        addArcs(site);
      }
      composing.remove(place);
      composed.put(place, site);
    }
    return site;
  }

  /** The sites that a path has from its ancestors. */
  private Site start(Layer stack, String path, Site.Arc arc, @Nullable Site parent) {
    int slash = path.lastIndexOf('/');
    return site(stack, path.substring(0, Math.max(0, slash)))
        .descend(path.substring(slash + 1), arc, parent, true);
  }

  /** Variants come last, since any other arc may bring the selection. */
  private List<Site> addArcs(Site top) {
    while (true) {
      List<Site> sites = top.byStrength();
      if (sites.size() > MAX_SITES) {
        throw Failure.expected(
            Reason.LIMIT_EXCEEDED,
            "composition arcs of " + Text.quote(top.path),
            sites.size(),
            "at most " + MAX_SITES);
      }
      Site fresh = sites.stream().filter(site -> site.openSets == null).findFirst().orElse(null);
      if (fresh != null) {
        addDirectArcs(fresh);
      } else if (!selectVariant(sites)) {
        return sites;
      }
    }
  }

  private void addDirectArcs(Site site) {
    long bytes = BYTES_PER_SITE + 32L * site.opinions.size() + site.path.length();
    budget.reserve(bytes, 1);
    reserved += bytes;
    site.openSets = new ArrayDeque<>(names(site, "variantSetNames"));
    names(site, "inheritPaths").forEach(path -> addClass(site, Site.Kind.INHERIT, path));
    addReferences(site, Site.Kind.REFERENCE, "references");
    addReferences(site, Site.Kind.PAYLOAD, "payload");
    names(site, "specializes").forEach(path -> addClass(site, Site.Kind.SPECIALIZE, path));
  }

  private static List<String> names(Site site, String field) {
    return Spec.items(List.copyOf(Opinion.list(site.opinions, field).keySet()), String.class);
  }

  /** A class may also be overridden in each layer stack that references the prim. */
  private void addClass(Site start, Site.Kind kind, String classPath) {
    String path = classPath;
    Layer done = null;
    for (Site site = start; site != null; path = site.arc.map(path), site = site.parent) {
      if (!site.stack.equals(done)) {
        attach(site, site.stack, new Site.Arc(kind, path, site.path, TimeOffset.NONE));
        done = site.stack;
      }
    }
  }

  private void addReferences(Site site, Site.Kind kind, String field) {
    for (Map.Entry<Object, Opinion> item : Opinion.list(site.opinions, field).entrySet()) {
      if (!(item.getKey() instanceof Reference reference)) {
        continue;
      }
      Layer from = item.getValue().layer();
      Layer target =
          reference.asset().isEmpty() ? site.stack : layers.open(from, reference.asset());
      if (target == null) {
        continue;
      }
      String path = reference.path().isEmpty() ? defaultPrim(target) : reference.path();
      var offset = TimeOffset.between(from, target, reference.offset(), reference.scale());
      if (!attach(
          site,
          target,
          new Site.Arc(kind, path, site.path, item.getValue().time().after(offset)))) {
        warnings.add(
            Warnings.Code.INVALID_GEOMETRY,
            "the prim " + Text.quote(path) + " was not found in " + Text.quote(target.name()));
      }
    }
  }

  /** A layer that names none most likely means its first prim. */
  private static String defaultPrim(Layer layer) {
    String name = layer.root().text("defaultPrim");
    if (name.isEmpty()) {
      name = layer.root().children().keySet().stream().findFirst().orElse("");
    }
    return name.startsWith("/") ? name : "/" + name;
  }

  /** False if nothing is at the arc's target. */
  private boolean attach(Site site, Layer stack, Site.Arc arc) {
    Site target = start(stack, arc.from(), arc, site);
    if (target.isEmpty()) {
      return false;
    }
    int depth = 0;
    for (Site above = site; above != null; above = above.parent) {
      Spec.checkDepth(++depth, "USD composition");
      if (above.stack.equals(stack)
          && (Site.isWithin(above.path, arc.from()) || Site.isWithin(arc.from(), above.path))) {
        throw cycle(stack, arc.from());
      }
    }
    if (site.children.size() <= MAX_SITES) {
      site.add(target);
    }
    return true;
  }

  private static Failure cycle(Layer stack, String path) {
    return BadModel.because(
        "the composition forms a cycle: "
            + Text.quote(path)
            + " of "
            + Text.quote(stack.name())
            + " includes itself");
  }

  /** Resolves the strongest open variant set. False if there is none. */
  private boolean selectVariant(List<Site> sites) {
    for (Site site : sites) {
      String set = site.openSets == null ? null : site.openSets.poll();
      if (set == null) {
        continue;
      }
      String authored = selection(sites, set);
      String name = authored;
      for (Opinion opinion : site.opinions) {
        for (String offered : opinion.spec().variants(set).keySet()) {
          var variant = new Variant(set, offered);
          variants.merge(variant, offered.equals(authored), Boolean::logicalAnd);
          name = variant.equals(chosen) ? offered : name;
        }
      }
      var found = new ArrayList<Opinion>();
      for (Opinion opinion : site.opinions) {
        Spec spec = opinion.spec().variants(set).get(name);
        if (spec != null) {
          found.add(opinion.with(spec));
        }
      }
      var arc = new Site.Arc(Site.Kind.VARIANT, site.path, site.path, TimeOffset.NONE);
      site.add(new Site(site.stack, site.path, found, arc, site));
      return true;
    }
    return false;
  }

  private static String selection(List<Site> sites, String set) {
    for (Site site : sites) {
      for (Opinion opinion : site.opinions) {
        if (opinion.spec().get("variantSelection") instanceof Map<?, ?> selections
            && selections.get(set) instanceof String name) {
          return name;
        }
      }
    }
    return "";
  }
}
