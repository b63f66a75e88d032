package dev.framewire.client;

import dev.framewire.v1.Command;
import dev.framewire.v1.SceneSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream's objects and their nodes, so that a new server can be brought to the same state
 * by a few commands, however many made it. Its owner guards it.
 */
final class StreamObjects {
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Entry> byName = new HashMap<>();

  /** Removals of objects that the stream started with, by their index at the start. */
  private final TreeMap<Integer, Command> removed = new TreeMap<>();

  /** Commands for nodes whose names were too long or too many for SceneInfo. */
  private final Map<String, Command> unknownNodes = new LinkedHashMap<>();

  private static final class Entry {
    final String name;
    final List<String> nodes;
    final int firstIndex;

    /** Null for an object that the stream started with. */
    final @Nullable Replay added;

    /** All the changes as one. */
    @Nullable Replay change;

    /** By the kind of command and the node's index within the object. */
    final Map<NodeKey, Command> nodeCommands = new LinkedHashMap<>();

    Entry(String name, List<String> nodes, int firstIndex, @Nullable Replay added) {
      this.name = name;
      this.nodes = nodes;
      this.firstIndex = firstIndex;
      this.added = added;
    }
  }

  private record NodeKey(Command.KindCase kind, int node) {}

  void start(SceneInfo info) {
    for (SceneInfo.ObjectInfo object : info.objects()) {
      List<String> nodes =
          info.nodes().subList(object.firstNode(), object.firstNode() + object.nodeCount());
      add(new Entry(object.name(), nodes, entries.size(), null));
    }
  }

  List<String> names() {
    return entries.stream().map(entry -> entry.name).toList();
  }

  /** True if an object that was added shows the model, so that the server has its files. */
  boolean shows(SceneSource model) {
    return entries.stream()
        .anyMatch(
            entry ->
                entry.added != null
                    && entry.added.command().getAddObject().getModel().equals(model));
  }

  void added(PendingCommand add) {
    add(
        new Entry(
            add.command().getAddObject().getObject().getName(),
            add.nodes(),
            -1,
            new Replay(add.command(), add.files())));
  }

  void removed(Command remove) {
    Entry entry = find(remove.getRemoveObject());
    if (entry != null) {
      entries.remove(entry);
      byName.remove(entry.name);
      if (entry.added == null) {
        String name = entry.name.isEmpty() ? Integer.toString(entry.firstIndex) : entry.name;
        removed.put(entry.firstIndex, remove.toBuilder().setRemoveObject(name).build());
      }
    }
  }

  void changed(Command command, List<Asset> textures) {
    var next = command.getChangeObject();
    Entry entry = find(next.getName());
    if (entry == null) {
      return;
    }
    Replay earlier = entry.change == null ? new Replay(Command.newBuilder()) : entry.change;
    var merged = earlier.command().getChangeObject().toBuilder();
    if (next.hasTransform()) {
      merged.clearTransform();
    }
    merged.mergeFrom(next);
    entry.change =
        new Replay(
            command.toBuilder().setChangeObject(merged).build(),
            Asset.usedBy(merged.getMaterialsMap(), Asset.concat(textures, earlier.files())));
  }

  /** As on the server, a name wins over an index. */
  void changedNode(Command command, String node) {
    for (Entry entry : entries) {
      int index = entry.nodes.indexOf(node);
      if (index >= 0) {
        entry.nodeCommands.put(new NodeKey(command.getKindCase(), index), command);
        return;
      }
    }
    int index = index(node);
    for (Entry entry : entries) {
      if (index >= 0 && index < entry.nodes.size()) {
        entry.nodeCommands.put(new NodeKey(command.getKindCase(), index), command);
        return;
      }
      index -= entry.nodes.size();
    }
    unknownNodes.put(command.getKindCase() + " " + node, command);
  }

  /** The commands that remove and add objects. */
  List<Replay> membership() {
    var commands = new ArrayList<Replay>();
    removed
        .descendingMap()
        .values()
        .forEach(remove -> commands.add(new Replay(remove.toBuilder())));
    entries.stream().map(entry -> entry.added).filter(Objects::nonNull).forEach(commands::add);
    return commands;
  }

  /** The commands that change objects and nodes, with the indices that those have now. */
  List<Replay> changes() {
    var commands = new ArrayList<Replay>();
    int firstNode = 0;
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      if (entry.change != null) {
        Command.Builder change = entry.change.command().toBuilder();
        change
            .getChangeObjectBuilder()
            .setName(entry.name.isEmpty() ? Integer.toString(i) : entry.name);
        commands.add(new Replay(change.build(), entry.change.files()));
      }
      for (var item : entry.nodeCommands.entrySet()) {
        int node = item.getKey().node();
        commands.add(renumbered(item.getValue(), entry.nodes.get(node), firstNode + node));
      }
      firstNode += entry.nodes.size();
    }
    unknownNodes.values().forEach(command -> commands.add(new Replay(command.toBuilder())));
    return commands;
  }

  /** The node's index may have moved. A command that gave the name keeps it. */
  private static Replay renumbered(Command command, String name, int index) {
    Command.Builder again = command.toBuilder();
    if (command.hasSetNodeVisible() && !command.getSetNodeVisible().getNode().equals(name)) {
      again.getSetNodeVisibleBuilder().setNode(Integer.toString(index));
    } else if (command.hasSetNodeTransform()
        && !command.getSetNodeTransform().getNode().equals(name)) {
      again.getSetNodeTransformBuilder().setNode(Integer.toString(index));
    }
    return new Replay(again);
  }

  private void add(Entry entry) {
    entries.add(entry);
    if (!entry.name.isEmpty()) {
      byName.put(entry.name, entry);
    }
  }

  private @Nullable Entry find(String object) {
    int index = index(object);
    return byName.getOrDefault(
        object, index >= 0 && index < entries.size() ? entries.get(index) : null);
  }

  /** The index that the text gives, or -1. */
  static int index(String text) {
    return text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
  }
}
