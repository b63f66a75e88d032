package dev.framewire.server.engine.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A cache of 1000 bytes, of which values that were used once may take 100. */
class OnceUsedTest {
  private final BudgetCache<Integer, Integer> cache =
      new BudgetCache<>(1000, 100, size -> size, gone -> {});

  @Test
  void aLongBatchNeitherFillsTheCacheNorEvictsWhatIsPopular() {
    use(-1, 500);
    use(-1, 500);
    IntStream.range(0, 1000).forEach(key -> use(key, 10));
    assertThat(cache.usage().bytes()).isEqualTo(600);
    assertThat(use(-1, 500)).isTrue();
  }

  @Test
  void aLargeValueIsThereForItsSecondUse() {
    use(1, 900);
    use(2, 10);
    assertThat(use(1, 900)).isTrue();
  }

  @Test
  void aCycleThatIsLongerThanTheSmallBudgetIsKeptFromItsSecondRound() {
    IntStream.range(0, 100).forEach(i -> use(i % 50, 10));
    assertThat(IntStream.range(0, 50)).allMatch(key -> use(key, 10));
  }

  /** Returns true on a hit. */
  private boolean use(int key, int size) {
    try (var pin = cache.pin(key)) {
      boolean hit = pin.peek() != null;
      pin.load(new Cancellation(), () -> size);
      return hit;
    }
  }
}
