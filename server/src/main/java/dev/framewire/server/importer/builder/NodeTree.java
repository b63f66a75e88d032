package dev.framewire.server.importer.builder;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.scene.Node;
import java.util.Arrays;
import java.util.List;

/** Checks that nodes form a forest within the limits, without recursion. */
public final class NodeTree {
  private NodeTree() {}

  /** The nodes that the roots reach, parents first. */
  public static int[] drawn(List<Node> nodes, List<Integer> roots, Budget budget) {
    budget.check(Limit.NODES, nodes.size(), "nodes");
    int[] parents = parents(nodes);
    refuseCycles(parents);
    var order = new int[nodes.size()];
    var depths = new int[nodes.size()];
    int count = 0;
    for (int root : roots) {
      if (root < 0 || root >= parents.length) {
        throw BadModel.index("root node", root, parents.length);
      }
      if (parents[root] >= 0 || depths[root] > 0) {
        throw BadModel.because("node " + root + " is a root and has a second place in the tree");
      }
      depths[root] = 1;
      order[count++] = root;
    }
    for (int next = 0; next < count; next++) {
      for (int child : nodes.get(order[next]).children()) {
        depths[child] = depths[order[next]] + 1;
        order[count++] = child;
      }
    }
    budget.check(
        Limit.NESTING, count == 0 ? 0 : depths[order[count - 1]], "depth of the node tree");
    return Arrays.copyOf(order, count);
  }

  /** Each node's parent, or -1. */
  public static int[] parents(List<Node> nodes) {
    var parents = new int[nodes.size()];
    Arrays.fill(parents, -1);
    for (int i = 0; i < parents.length; i++) {
      for (int child : nodes.get(i).children()) {
        if (child < 0 || child >= parents.length) {
          throw BadModel.index("child of node " + i, child, parents.length);
        }
        if (parents[child] >= 0) {
          throw BadModel.because(
              "node %d is a child of both node %d and node %d: nodes must form a tree, with no cycle"
                  .formatted(child, parents[child], i));
        }
        parents[child] = i;
      }
    }
    return parents;
  }

  private static void refuseCycles(int[] parents) {
    var firstWalk = new int[parents.length];
    for (int start = 0; start < parents.length; start++) {
      int node = start;
      while (node >= 0 && firstWalk[node] == 0) {
        firstWalk[node] = start + 1;
        node = parents[node];
      }
      if (node >= 0 && firstWalk[node] == start + 1) {
        throw BadModel.because("the nodes form a cycle: node " + node + " is its own ancestor");
      }
    }
  }
}
