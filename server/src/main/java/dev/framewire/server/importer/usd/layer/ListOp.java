package dev.framewire.server.importer.usd.layer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One layer's edits to a list, such as a prim's references or a relationship's targets. */
public final class ListOp {
  private boolean explicit;
  private final List<Object> prepended = new ArrayList<>();
  private final List<Object> appended = new ArrayList<>();
  private final List<Object> deleted = new ArrayList<>();

  /** Records an edit by its keyword in a text file. With none, the items replace the list. */
  void edit(String keyword, List<?> items) {
    explicit |= keyword.isEmpty();
    switch (keyword) {
      case "", "prepend" -> prepended.addAll(items);
      case "add", "append" -> appended.addAll(items);
      case "delete" -> deleted.addAll(items);
      default -> {}
    }
  }

  /**
   * Edits what the weaker layers gave.
   *
   * @param list from each item to the layer that put it there
   */
  public <L> Map<Object, L> applyTo(Map<Object, L> list, L layer) {
    var result = new LinkedHashMap<Object, L>();
    prepended.forEach(item -> result.put(item, layer));
    if (!explicit) {
      var kept = new LinkedHashMap<>(list);
      deleted.forEach(kept::remove);
      kept.forEach(result::putIfAbsent);
    }
    for (Object item : appended) {
      result.remove(item);
      result.put(item, layer);
    }
    return result;
  }
}
