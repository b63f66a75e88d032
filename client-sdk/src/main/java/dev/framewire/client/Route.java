package dev.framewire.client;

import io.grpc.CallOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the replica for each attempt of one call: the one that the scene last went to, else the
 * scene's own by hash, and another when that one is busy. Thread-safe.
 */
final class Route {
  static final CallOptions.Key<Route> KEY = CallOptions.Key.create("framewire-route");

  /** A replica is busy when it has this many more of our calls than the idlest one. */
  private static final int SPILL_MARGIN = 2;

  private final long scene;
  private final AtomicReference<@Nullable Replica> preferred;
  private volatile @Nullable Replica last;
  private volatile List<Replica> known = List.of();

  /** For a scene, whose calls all share {@code home}. */
  Route(long scene, AtomicReference<@Nullable Replica> home) {
    this.scene = scene;
    this.preferred = home;
  }

  /** For a call that any replica serves equally well. */
  static Route any() {
    return new Route(ThreadLocalRandom.current().nextLong(), new AtomicReference<>());
  }

  /** For another call that should go to the same replica. */
  Route sibling() {
    return new Route(scene, preferred);
  }

  /** Picks one of the replicas that are connected, of which there is at least one. */
  Replica choose(List<Replica> ready) {
    var willing = new ArrayList<>(ready);
    willing.removeIf(Replica::isAvoided);
    List<Replica> candidates = willing.isEmpty() ? ready : willing;
    Replica chosen = candidates.get(0);
    for (Replica replica : candidates) {
      chosen = replica.calls() < chosen.calls() ? replica : chosen;
    }
    int busy = chosen.calls() + SPILL_MARGIN;
    Replica previous = preferred.get();
    if (previous != null && candidates.contains(previous) && previous.calls() < busy) {
      chosen = previous;
    } else {
      for (Replica replica : candidates) {
        if (replica.calls() < busy && replica.rank(scene) > chosen.rank(scene)) {
          chosen = replica;
        }
      }
    }
    preferred.set(chosen);
    known = ready;
    last = chosen;
    return chosen;
  }

  /**
   * Steers all calls away from the replica of the last attempt for a while.
   *
   * @return true if there is another replica that is not being avoided
   */
  boolean avoidLast(long nanos) {
    Replica failed = last;
    last = null;
    if (failed == null) {
      return false;
    }
    failed.avoid(nanos);
    return known.stream().anyMatch(replica -> !replica.isAvoided());
  }
}
