package dev.framewire.server.importer.usd.stage;

import dev.framewire.server.importer.usd.layer.ListOp;
import dev.framewire.server.importer.usd.layer.Spec;
import java.util.List;
import java.util.Map;

/**
 * A spec in its layer.
 *
 * @param time from that layer to the top of its layer stack
 */
record Opinion(Spec spec, Layer layer, TimeOffset time) {
  Opinion with(Spec other) {
    return new Opinion(other, layer, time);
  }

  /** Composes a list from opinions, strongest first. Each item maps to the one that added it. */
  static Map<Object, Opinion> list(List<Opinion> opinions, String field) {
    Map<Object, Opinion> list = Map.of();
    for (int i = opinions.size() - 1; i >= 0; i--) {
      if (opinions.get(i).spec().get(field) instanceof ListOp edits) {
        list = edits.applyTo(list, opinions.get(i));
      }
    }
    return list;
  }
}
