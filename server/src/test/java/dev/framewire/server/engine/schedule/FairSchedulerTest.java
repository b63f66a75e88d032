package dev.framewire.server.engine.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.FakeTicker;
import java.time.Duration;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FairSchedulerTest {
  private final FakeTicker ticker = new FakeTicker();

  @Test
  void theQueueDelayIsTheAgeOfTheOldestWaitingCall() {
    FairScheduler turns = withMillisecondTurns("x a");
    ticker.advance(Duration.ofSeconds(3));
    turns.request(new Caller("", "host", "b"), false);
    ticker.advance(Duration.ofSeconds(1));
    assertThat(turns.longestWaitNanos()).isEqualTo(4_000_000_000L);
    turns.release(1000);
    assertThat(turns.longestWaitNanos()).isEqualTo(1_000_000_000L);
  }

  @Test
  void schedulingIsRoundRobinByTenantAndThenByConnection() {
    var turns = new FairScheduler(1, ticker);
    var order = new StringJoiner(" ");
    turns.request(Caller.SELF, false);
    for (String name : "a1 a1 a1 a2 a2 b1 b1 c1".split(" ")) {
      turns
          .request(new Caller(name.substring(0, 1), "host", name), false)
          .granted()
          .thenRun(() -> order.add(name));
    }
    while (turns.waiting() > 0) {
      turns.release(1000);
    }
    assertThat(order).hasToString("a1 b1 c1 a2 b1 a1 a2 a1");
  }

  @Test
  void aNewCallExpectsToWaitForEveryLineToPassItsPlace() {
    FairScheduler turns = withMillisecondTurns("x a b b b");
    assertThat(turns.expectedWaitNanos(new Caller("", "host", "a")))
        .as("two rounds of two lines")
        .isBetween(3_990_000L, 4_000_000L);
  }

  @Test
  void aSecondCallOfAConnectionExpectsLaterArrivalsToPassIt() {
    FairScheduler turns = withMillisecondTurns("x a b c");

    assertThat(turns.expectedWaitNanos(new Caller("", "host", "d")))
        .isBetween(2_990_000L, 3_000_000L);
    assertThat(turns.expectedWaitNanos(new Caller("", "host", "a")))
        .isBetween(4_990_000L, 5_000_000L);
  }

  @Test
  void aTurnThatNobodyWantsAnyMoreIsPassedOn() {
    var turns = new FairScheduler(1, ticker);
    turns.request(Caller.SELF, false);
    List<FairScheduler.Ticket> tickets =
        Stream.generate(() -> turns.request(Caller.SELF, false)).limit(3).toList();
    turns.withdraw(tickets.get(1));
    turns.release(1000);
    turns.withdraw(tickets.get(0));
    assertThat(tickets.get(1).granted()).isNotDone();
    assertThat(tickets.get(2).granted()).isCompletedWithValue(true);
  }

  /** One turn, which the first of these connections has and the others wait for. */
  private FairScheduler withMillisecondTurns(String connections) {
    var turns = new FairScheduler(1, ticker);
    for (int i = 0; i < 500; i++) {
      turns.request(Caller.SELF, false);
      turns.release(1_000_000);
    }
    for (String connection : connections.split(" ")) {
      turns.request(new Caller("", "host", connection), false);
    }
    return turns;
  }
}
