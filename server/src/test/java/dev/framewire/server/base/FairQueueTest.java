package dev.framewire.server.base;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A task here is its lane's letter, and then the milliseconds that it takes. */
class FairQueueTest {
  private final FakeTicker ticker = new FakeTicker();
  private final FairQueue<String> queue = new FairQueue<>(ticker);

  @Test
  void lanesGetEqualTimeAndNotEqualCounts() throws Exception {
    offer("a30 a30 a30 b10 b10 b10 b10 b10 b10");
    assertThat(serve(9)).isEqualTo("abbbabbba");
  }

  @Test
  void aLaneEarnsNoCreditWhileItIsIdle() throws Exception {
    offer("a10 a10 a10 a10 a10 a10 a10 a10");
    serve(5);
    offer("b10 b10 b10 b10");
    assertThat(serve(7)).isEqualTo("bababab");
  }

  @Test
  void aLaneCannotShedItsDebtByRunningEmpty() throws Exception {
    offer("a100 b10 b10 b10 b10");
    assertThat(serve(2)).isEqualTo("ab");
    offer("a1");
    assertThat(serve(4)).isEqualTo("bbba");
  }

  @Test
  void aClosedQueueIsDrainedButTakesNoMore() throws Exception {
    offer("a1");
    queue.close();
    assertThat(queue.offer("b", "b1")).isFalse();
    assertThat(serve(1)).isEqualTo("a");
    assertThat(queue.poll(Long.MAX_VALUE)).isNull();
  }

  private void offer(String tasks) {
    for (String task : tasks.split(" ")) {
      queue.offer(task.charAt(0), task);
    }
  }

  private String serve(int count) throws InterruptedException {
    var lanes = new StringBuilder();
    for (int i = 0; i < count; i++) {
      FairQueue<String>.Taken taken = requireNonNull(queue.poll(0));
      ticker.advance(Duration.ofMillis(Long.parseLong(taken.task().substring(1))));
      taken.done();
      lanes.append(taken.task().charAt(0));
    }
    return lanes.toString();
  }
}
