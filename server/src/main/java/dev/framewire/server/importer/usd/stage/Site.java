package dev.framewire.server.importer.usd.stage;

import dev.framewire.server.importer.usd.layer.Spec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A path in a layer stack that contributes to a prim. A prim's sites form a tree, which OpenUSD
 * calls its prim index: each is stronger than those below it.
 */
final class Site {
  /** The kinds of composition arc, strongest first. */
  enum Kind {
    ROOT,
    INHERIT,
    VARIANT,
    REFERENCE,
    PAYLOAD,
    SPECIALIZE
  }

  /** How a site hangs from its parent: its paths under {@code from} are there under {@code to}. */
  record Arc(Kind kind, String from, String to, TimeOffset time) {
    static final Arc ROOT = new Arc(Kind.ROOT, "", "", TimeOffset.NONE);

    String map(String path) {
      return isWithin(path, from) ? to + path.substring(from.length()) : path;
    }
  }

  /** The top layer of the stack. */
  final Layer stack;

  final String path;
  final List<Opinion> opinions;
  final List<Site> children = new ArrayList<>(0);
  final Arc arc;
  final @Nullable Site parent;

  /** The variant sets that are yet to be selected; null until the other arcs have been added. */
  @Nullable Deque<String> openSets;

  Site(Layer stack, String path, List<Opinion> opinions, Arc arc, @Nullable Site parent) {
    this.stack = stack;
    this.path = path;
    this.opinions = opinions;
    this.arc = arc;
    this.parent = parent;
  }

  static boolean isWithin(String path, String prefix) {
    return path.startsWith(prefix)
        && (path.length() == prefix.length() || "/.".indexOf(path.charAt(prefix.length())) >= 0);
  }

  /** Among arcs of a kind, those authored on deeper prims are stronger, and then the earlier. */
  void add(Site child) {
    children.add(child);
    children.sort(
        Comparator.comparing((Site site) -> site.arc.kind())
            .thenComparingInt(site -> -site.arc.to().length()));
  }

  /**
   * This tree as it is for a child prim, before that prim's own arcs are added.
   *
   * @param local false to leave out this site's own opinions, as below an instance
   */
  Site descend(String name, Arc newArc, @Nullable Site newParent, boolean local) {
    var found = new ArrayList<Opinion>(1);
    for (int i = 0; local && i < opinions.size(); i++) {
      Spec spec = opinions.get(i).spec().children().get(name);
      if (spec != null) {
        found.add(opinions.get(i).with(spec));
      }
    }
    var site = new Site(stack, path + "/" + name, found, newArc, newParent);
    for (Site child : children) {
      Site below = child.descend(name, child.arc, site, true);
      if (!below.isEmpty()) {
        site.children.add(below);
      }
    }
    return site;
  }

  boolean isEmpty() {
    return opinions.isEmpty() && children.isEmpty();
  }

  /** This tree's sites, strongest first. What a prim specializes is weaker than all the rest. */
  List<Site> byStrength() {
    var all = new ArrayList<Site>();
    var tops = new ArrayDeque<>(List.of(this));
    while (!tops.isEmpty()) {
      tops.remove().collect(all, tops);
    }
    return all;
  }

  private void collect(List<Site> all, Deque<Site> specialized) {
    all.add(this);
    for (Site child : children) {
      if (child.arc.kind() == Kind.SPECIALIZE) {
        specialized.add(child);
      } else {
        child.collect(all, specialized);
      }
    }
  }

  /** Where a path that is authored here is on the stage. */
  String toStage(String authored) {
    return parent == null ? authored : parent.toStage(arc.map(authored));
  }

  TimeOffset stageTime() {
    return parent == null ? TimeOffset.NONE : parent.stageTime().after(arc.time());
  }
}
