package dev.framewire.server.engine.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.base.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class BudgetCacheTest {
  private final List<Integer> evicted = new ArrayList<>();
  private final BudgetCache<Integer, Integer> cache =
      new BudgetCache<>(20, size -> size, evicted::add);

  @Property(tries = 300, seed = "1")
  void onlyUnpinnedValuesAreEvictedAndEachOnce(
      @ForAll @Size(max = 60) List<@IntRange(min = -6, max = 12) Integer> steps) {
    List<Integer> live = new ArrayList<>();
    List<BudgetCache<Integer, Integer>.Pin> pins = new ArrayList<>();
    var values =
        new BudgetCache<Integer, Integer>(
            20, size -> size, gone -> assertThat(live.remove(gone)).isTrue());
    for (int step : steps) {
      if (step > 0) {
        pins.add(values.pin(step));
        pins.get(pins.size() - 1).load(new Cancellation(), () -> live.add(step) ? step : 0);
      } else if (step == 0) {
        values.evict(key -> key % 2 == 0);
      } else if (!pins.isEmpty()) {
        pins.remove(-step % pins.size()).close();
      }
      List<Integer> pinned = pins.stream().map(pin -> pin.key()).distinct().toList();
      assertThat(live).doesNotHaveDuplicates().containsAll(pinned);
      assertThat(values.usage().bytes())
          .isEqualTo(sum(live))
          .isLessThanOrEqualTo(Math.max(20, sum(pinned)));
    }
  }

  @Test
  void aWaiterTakesOverALoadThatFails() {
    var started = new CompletableFuture<Void>();
    var fail = new CompletableFuture<Integer>();
    var first =
        CompletableFuture.supplyAsync(
            () ->
                cache
                    .pin(1)
                    .load(new Cancellation(), () -> started.complete(null) ? fail.join() : 0),
            task -> new Thread(task).start());
    started.join();
    var second =
        CompletableFuture.supplyAsync(
            () -> cache.pin(1).load(new Cancellation(), () -> 7), task -> new Thread(task).start());
    fail.cancel(false);
    assertThat(second.join()).isEqualTo(7);
    assertThatThrownBy(first::join).hasCauseInstanceOf(CancellationException.class);
  }

  @Test
  void aSetIsPinnedWholeOrNotAtAll() {
    var held = cache.pinAll(List.of(15), size -> size, 1);
    held.get(0).load(new Cancellation(), () -> 15);
    assertThat(cache.pinAll(List.of(2, 4), size -> size, 1)).isNull();
    assertThat(cache.usage().pinned()).isEqualTo(1);

    held.get(0).close();
    assertThat(cache.pinAll(List.of(2, 4), size -> size, 1)).hasSize(2);
    assertThat(evicted).containsExactly(15);
  }

  private static long sum(List<Integer> sizes) {
    return sizes.stream().mapToLong(size -> size).sum();
  }
}
