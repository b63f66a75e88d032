package dev.framewire.server.engine.schedule;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Lets a few calls work at a time. Turns go round the waiting parties, and round each party's
 * connections, so that nobody gains by asking more often. Thread-safe.
 */
public final class FairScheduler {
  /** A place in the queue. */
  record Ticket(Caller caller, CompletableFuture<Boolean> granted, long since) {}

  private final int count;
  private final Map<String, Map<Object, Deque<Ticket>>> parties = new LinkedHashMap<>();
  private int taken;
  private int waiting;
  private double meanTurnNanos;

  FairScheduler(int count) {
    this.count = count;
  }

  int count() {
    return count;
  }

  public synchronized int waiting() {
    return waiting;
  }

  /**
   * Asks for a turn.
   *
   * @param urgent goes before the connection's other calls, so that begun work ends first
   */
  synchronized Ticket request(Caller caller, boolean urgent) {
    var ticket = new Ticket(caller, new CompletableFuture<>(), System.nanoTime());
    if (taken < count) {
      taken++;
      ticket.granted().complete(true);
      return ticket;
    }
    Deque<Ticket> line =
        parties
            .computeIfAbsent(caller.shareKey(), party -> new LinkedHashMap<>())
            .computeIfAbsent(caller.connection(), connection -> new ArrayDeque<>());
    if (urgent) {
      line.addFirst(ticket);
    } else {
      line.addLast(ticket);
    }
    waiting++;
    return ticket;
  }

  /** Leaves the queue, or passes the turn on if it has just been granted. */
  synchronized void withdraw(Ticket ticket) {
    if (!unlink(ticket)) {
      passOn();
    }
  }

  /** Ends a turn that has lasted this long. */
  synchronized void release(long nanos) {
    meanTurnNanos += (nanos - meanTurnNanos) / 16;
    passOn();
  }

  synchronized long meanTurnNanos() {
    return (long) meanTurnNanos;
  }

  /** About how long a new call of this caller would wait. */
  synchronized long expectedWaitNanos(Caller caller) {
    Map<Object, Deque<Ticket>> connections = parties.get(caller.shareKey());
    if (connections == null) {
      return 0;
    }
    Deque<Ticket> line = connections.get(caller.connection());
    long ahead = (line == null ? 1L : line.size() + 1L) * connections.size() * parties.size();
    // Behind its connection's other calls, it is also passed by a round of later arrivals.
    long later = line == null ? 0 : connections.size() - 1;
    return (long) (Math.min(ahead, waiting + later) * meanTurnNanos / count);
  }

  public synchronized long longestWaitNanos() {
    long now = System.nanoTime();
    return parties.values().stream()
        .flatMap(connections -> connections.values().stream())
        .flatMap(Deque::stream)
        .mapToLong(ticket -> now - ticket.since())
        .max()
        .orElse(0);
  }

  private void passOn() {
    if (waiting == 0) {
      taken--;
      return;
    }
    Ticket next = rotate(rotate(parties)).getFirst();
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
    Map<Object, Deque<Ticket>> connections = parties.get(caller.shareKey());
    Deque<Ticket> line = connections == null ? null : connections.get(caller.connection());
    if (connections == null || line == null || !line.remove(ticket)) {
      return false;
    }
    if (line.isEmpty()) {
      connections.remove(caller.connection());
    }
    if (connections.isEmpty()) {
      parties.remove(caller.shareKey());
    }
    waiting--;
    return true;
  }
}
