package dev.framewire.cli.render;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Remembers the last few values made, and makes each once however many threads ask for it. */
final class LruCache<K, V> {
  private static final int MAX_ENTRIES = 64;

  private final Map<K, Slot> slots = new LinkedHashMap<>();

  /** The key's value. If making it throws, the next caller tries again. */
  V get(K key, Supplier<V> make) {
    return slot(key).get(make);
  }

  private synchronized Slot slot(K key) {
    Slot known = slots.remove(key);
    Slot slot = known == null ? new Slot() : known;
    slots.put(key, slot);
    if (slots.size() > MAX_ENTRIES) {
      slots.remove(slots.keySet().iterator().next());
    }
    return slot;
  }

  private final class Slot {
    private @Nullable V value;

    synchronized V get(Supplier<V> make) {
      if (value == null) {
        value = make.get();
      }
      return value;
    }
  }
}
