package dev.framewire.server.engine.cache;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Waits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Values that are costly to make, each loaded once and kept under a byte budget. A pinned value is
 * never evicted, which is why this is not Caffeine. Thread-safe.
 *
 * <p>Values that were used only once can be given a smaller budget of their own, as in the 2Q
 * algorithm, so that a batch of one-off models neither fills the memory nor evicts the popular
 * ones.
 */
public final class BudgetCache<K, V> {
  /** The newest once-used values are exempt, so that even a large one is there for a second use. */
  private static final int MIN_ONCE_USED = 4;

  private static final int MAX_REMEMBERED = 10_000;

  /** Keeps an entry in the cache until it is closed. */
  public final class Pin implements AutoCloseable {
    private final Entry entry;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Pin(Entry entry) {
      this.entry = entry;
    }

    public K key() {
      return entry.key;
    }

    /** The value, if it has been loaded. */
    public @Nullable V peek() {
      return entry.value;
    }

    /**
     * Returns the value, loading it on this thread unless another thread is already doing so. If
     * that load fails, perhaps because its call was cancelled, this thread tries its own.
     */
    public V load(Cancellation cancellation, Supplier<V> loader) {
      while (true) {
        V value = entry.value;
        if (value != null) {
          return value;
        }
        var mine = new CompletableFuture<Boolean>();
        CompletableFuture<Boolean> other = entry.loading.compareAndExchange(null, mine);
        if (other != null) {
          cancellation.await(other);
          continue;
        }
        try {
          if (entry.value == null) {
            fill(entry, loader.get());
          }
        } finally {
          entry.loading.set(null);
          mine.complete(true);
        }
      }
    }

    @Override
    public void close() {
      if (closed.compareAndSet(false, true)) {
        unpin(entry);
      }
    }
  }

  private final class Entry {
    final K key;
    final AtomicReference<@Nullable CompletableFuture<Boolean>> loading = new AtomicReference<>();
    volatile @Nullable V value;
    long bytes;
    int pins;
    boolean unwanted;
    boolean reused;

    Entry(K key, long bytes) {
      this.key = key;
      this.bytes = bytes;
    }
  }

  private final long budget;
  private final ToLongFunction<V> weigher;
  private final Consumer<V> onEvicted;
  private final Map<K, Entry> entries = new HashMap<>();

  /** The unpinned entries, least recently used first. */
  private final Set<Entry> idle = new LinkedHashSet<>();

  /** Those of them that were used only once, in the same order. */
  private final Set<Entry> onceUsed = new LinkedHashSet<>();

  /** Hashes of keys that were evicted after one use. A key that comes back counts as reused. */
  private final Set<Integer> remembered = new LinkedHashSet<>();

  private final long onceUsedBudget;
  private long onceUsedBytes;
  private long bytes;
  private long pinnedBytes;
  private long requests;
  private long misses;

  /** A cache that evicts the least recently used value, however often it was used. */
  public BudgetCache(long budget, ToLongFunction<V> weigher, Consumer<V> onEvicted) {
    this(budget, Long.MAX_VALUE, weigher, onEvicted);
  }

  BudgetCache(long budget, long onceUsedBudget, ToLongFunction<V> weigher, Consumer<V> onEvicted) {
    this.onceUsedBudget = onceUsedBudget;
    this.budget = budget;
    this.weigher = weigher;
    this.onEvicted = onEvicted;
  }

  /** Pins one entry, whatever else is pinned. */
  synchronized Pin pin(K key) {
    return pin(key, 0);
  }

  /**
   * Pins all of the keys and evicts to make room for them, or pins none and returns null if what
   * others have pinned leaves no room within the timeout.
   */
  public @Nullable List<Pin> pinAll(
      Collection<K> keys, ToLongFunction<K> estimate, long timeoutMillis) {
    List<Pin> pins = new ArrayList<>(keys.size());
    synchronized (this) {
      if (!fits(keys, estimate)) {
        Waits.on(this, timeoutMillis);
        if (!fits(keys, estimate)) {
          return null;
        }
      }
      keys.forEach(key -> pins.add(pin(key, estimate.applyAsLong(key))));
    }
    trim(budget);
    return pins;
  }

  /** Counts bytes that are held elsewhere as pinned, or with a negative number gives them back. */
  public void charge(long more) {
    synchronized (this) {
      bytes += more;
      pinnedBytes += more;
      notifyAll();
    }
    trim(budget);
  }

  /**
   * Counts bytes that are held elsewhere but can be freed, or with a negative number gives them
   * back. Unlike {@link #charge} it never makes {@link #pinAll} wait.
   *
   * @return false if evicting could not get the cache within its budget
   */
  public boolean chargeEvictable(long more) {
    synchronized (this) {
      bytes += more;
    }
    trim(budget);
    return usage().bytes() <= budget;
  }

  /** Evicts what is not pinned. */
  public void evictIdle() {
    trim(-1);
  }

  /** Evicts the entries whose keys match: now, or when they are unpinned. */
  public void evict(Predicate<K> unwanted) {
    List<Entry> gone = new ArrayList<>();
    synchronized (this) {
      for (Entry entry : entries.values()) {
        entry.unwanted |= unwanted.test(entry.key);
        if (entry.unwanted && entry.pins == 0) {
          gone.add(entry);
        }
      }
      gone.forEach(this::remove);
    }
    gone.forEach(this::dispose);
  }

  public synchronized CacheUsage usage() {
    return new CacheUsage(bytes, entries.size() - idle.size(), requests - misses, misses);
  }

  private boolean fits(Collection<K> keys, ToLongFunction<K> estimate) {
    long more = 0;
    for (K key : keys) {
      Entry entry = entries.get(key);
      more += entry == null ? estimate.applyAsLong(key) : entry.pins == 0 ? entry.bytes : 0;
    }
    return more == 0 || pinnedBytes == 0 || pinnedBytes + more <= budget;
  }

  private Pin pin(K key, long estimate) {
    Entry entry = entries.get(key);
    if (entry == null) {
      entry = new Entry(key, estimate);
      entries.put(key, entry);
      bytes += estimate;
      misses++;
      entry.reused = onceUsedBudget == Long.MAX_VALUE || remembered.remove(key.hashCode());
    } else {
      entry.reused = true;
    }
    requests++;
    if (entry.pins++ == 0) {
      leaveIdle(entry);
      pinnedBytes += entry.bytes;
    }
    return new Pin(entry);
  }

  private void fill(Entry entry, V value) {
    long weight = weigher.applyAsLong(value);
    synchronized (this) {
      bytes += weight - entry.bytes;
      pinnedBytes += weight - entry.bytes;
      entry.bytes = weight;
      entry.value = value;
    }
    trim(budget);
  }

  private void unpin(Entry entry) {
    boolean gone;
    synchronized (this) {
      if (--entry.pins > 0) {
        return;
      }
      pinnedBytes -= entry.bytes;
      notifyAll();
      gone = entry.value == null || entry.unwanted;
      if (gone) {
        remove(entry);
      } else {
        idle.add(entry);
        if (!entry.reused && onceUsed.add(entry)) {
          onceUsedBytes += entry.bytes;
        }
      }
    }
    if (gone) {
      dispose(entry);
    }
    trim(budget);
  }

  private void trim(long maxBytes) {
    for (Entry entry = takeOldest(maxBytes); entry != null; entry = takeOldest(maxBytes)) {
      dispose(entry);
    }
  }

  private synchronized @Nullable Entry takeOldest(long maxBytes) {
    if (onceUsed.size() > MIN_ONCE_USED && (bytes > maxBytes || onceUsedBytes > onceUsedBudget)) {
      Entry oldest = onceUsed.iterator().next();
      remove(oldest);
      if (remembered.add(oldest.key.hashCode()) && remembered.size() > MAX_REMEMBERED) {
        remembered.remove(remembered.iterator().next());
      }
      return oldest;
    }
    if (bytes <= maxBytes || idle.isEmpty()) {
      return null;
    }
    Entry oldest = idle.iterator().next();
    remove(oldest);
    return oldest;
  }

  private void remove(Entry entry) {
    entries.remove(entry.key);
    leaveIdle(entry);
    bytes -= entry.bytes;
  }

  private void leaveIdle(Entry entry) {
    idle.remove(entry);
    if (onceUsed.remove(entry)) {
      onceUsedBytes -= entry.bytes;
    }
  }

  private void dispose(Entry entry) {
    V value = entry.value;
    if (value != null) {
      onEvicted.accept(value);
    }
  }
}
