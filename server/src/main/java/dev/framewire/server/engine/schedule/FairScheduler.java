package dev.framewire.server.engine.schedule;

import dev.framewire.server.base.Ticker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Hands out a fixed number of scheduling slots. Scheduling is round-robin by tenant, then by
 * connection, so that sending more calls gains a client nothing. Thread-safe.
 */
public final class FairScheduler {
  /** A place in the queue. */
  record Ticket(Caller caller, CompletableFuture<Boolean> granted, long since) {}

  private final int count;
  private final Ticker ticker;
  private final Map<String, Map<Object, Deque<Ticket>>> tenants = new LinkedHashMap<>();
  private int taken;
  private int waiting;
  private double meanSlotNanos;

  FairScheduler(int count, Ticker ticker) {
    this.ticker = ticker;
    this.count = count;
  }

  int count() {
    return count;
  }

  public synchronized int waiting() {
    return waiting;
  }

  /**
   * Asks for a slot.
   *
   * @param urgent goes ahead of the connection's other calls, so that started work finishes first
   */
  synchronized Ticket request(Caller caller, boolean urgent) {
    var ticket = new Ticket(caller, new CompletableFuture<>(), ticker.nanos());
    if (taken < count) {
      taken++;
      ticket.granted().complete(true);
      return ticket;
    }
    Deque<Ticket> queue =
        tenants
            .computeIfAbsent(caller.fairnessKey(), tenant -> new LinkedHashMap<>())
            .computeIfAbsent(caller.connection(), connection -> new ArrayDeque<>());
    if (urgent) {
      queue.addFirst(ticket);
    } else {
      queue.addLast(ticket);
    }
    waiting++;
    return ticket;
  }

  /** Leaves the queue, or frees the slot if it has just been granted. */
  synchronized void withdraw(Ticket ticket) {
    if (!unlink(ticket)) {
      grantNext();
    }
  }

  /** Frees a slot that was held for this long. */
  synchronized void release(long nanos) {
    meanSlotNanos += (nanos - meanSlotNanos) / 16;
    grantNext();
  }

  synchronized long meanSlotNanos() {
    return (long) meanSlotNanos;
  }

  /** About how long a new call of this caller would wait. */
  synchronized long expectedWaitNanos(Caller caller) {
    Map<Object, Deque<Ticket>> connections = tenants.get(caller.fairnessKey());
    if (connections == null) {
      return 0;
    }
    Deque<Ticket> queue = connections.get(caller.connection());
    long ahead = (queue == null ? 1L : queue.size() + 1L) * connections.size() * tenants.size();
    // While it waits behind its own connection's calls, each other connection may add one.
    long later = queue == null ? 0 : connections.size() - 1;
    return (long) (Math.min(ahead, waiting + later) * meanSlotNanos / count);
  }

  public synchronized long longestWaitNanos() {
    long now = ticker.nanos();
    return tenants.values().stream()
        .flatMap(connections -> connections.values().stream())
        .flatMap(Deque::stream)
        .mapToLong(ticket -> now - ticket.since())
        .max()
        .orElse(0);
  }

  private void grantNext() {
    if (waiting == 0) {
      taken--;
      return;
    }
    Ticket next = rotate(rotate(tenants)).getFirst();
    unlink(next);
    next.granted().complete(true);
  }

  /** Moves the first entry to the end, and returns its value. */
  private static <K, V> V rotate(Map<K, V> map) {
    Map.Entry<K, V> first = map.entrySet().iterator().next();
    V value = first.getValue();
    map.remove(first.getKey());
    map.put(first.getKey(), value);
    return value;
  }

  private boolean unlink(Ticket ticket) {
    Caller caller = ticket.caller();
    Map<Object, Deque<Ticket>> connections = tenants.get(caller.fairnessKey());
    Deque<Ticket> queue = connections == null ? null : connections.get(caller.connection());
    if (connections == null || queue == null || !queue.remove(ticket)) {
      return false;
    }
    if (queue.isEmpty()) {
      connections.remove(caller.connection());
    }
    if (connections.isEmpty()) {
      tenants.remove(caller.fairnessKey());
    }
    waiting--;
    return true;
  }
}
