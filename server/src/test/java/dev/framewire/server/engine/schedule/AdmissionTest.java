package dev.framewire.server.engine.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.base.FakeTicker;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Overloaded;
import java.time.Duration;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A server with one scheduling slot, a queue of 64, and a clock that the test moves. */
class AdmissionTest {
  private static final Caller ALICE = new Caller("alice", "host", 0);
  private static final Caller BOB = new Caller("bob", "host", 0);

  private final FakeTicker ticker = new FakeTicker();
  private final Calls calls =
      new Calls(Limits.DEFAULT.with(Limit.JOBS, 1).with(Limit.QUEUE, 64), Observer.NONE, ticker);

  @AfterEach
  void close() {
    calls.close();
  }

  @Test
  void neitherAConnectionNorATenantCanFillTheQueue() {
    assertThat(admitUntilRefused(i -> ALICE)).as("the slot and 3/4 of the queue").isEqualTo(49);
    assertThat(admitUntilRefused(i -> new Caller("alice", "host", i + 1)))
        .as("up to 7/8")
        .isEqualTo(8);
    assertThat(admitUntilRefused(i -> BOB)).isPositive();
  }

  @Test
  void aCallThatWouldMissItsDeadlineIsRefusedAtOnce() {
    for (int i = 0; i < 200; i++) {
      Call call = calls.internal();
      call.takeTurn();
      ticker.advance(Duration.ofSeconds(1));
      call.endTurn();
    }
    for (int i = 0; i < 5; i++) {
      calls.turns().request(ALICE, false);
    }

    // Four calls wait, of a second each. That fits twice into 9 s less the call's own second.
    admit(ALICE, Duration.ofMillis(9100));
    assertThatThrownBy(() -> admit(ALICE, Duration.ofMillis(8900)))
        .isInstanceOfSatisfying(
            Overloaded.class,
            refusal -> assertThat(refusal.retryDelay().toMillis()).isBetween(1990L, 2000L));
    admit(BOB, Duration.ofMillis(1100));
    assertThat(calls.admission().jobs()).isEqualTo(2);
  }

  @Test
  void aLongCallYieldsItsSlotAfterItsTimeSlice() {
    Call call = admit(ALICE, null);
    call.takeTurn();
    var waiting = calls.turns().request(BOB, false).granted();
    ticker.advance(Duration.ofMillis(499));
    call.takeTurn();
    assertThat(waiting).isNotDone();

    ticker.advance(Duration.ofMillis(1));
    waiting.thenRun(() -> calls.turns().release(0));
    call.takeTurn();
    assertThat(waiting).isDone();
  }

  @Test
  void aCallNearItsDeadlineKeepsItsSlot() {
    Call call = admit(ALICE, Duration.ofSeconds(12));
    call.takeTurn();
    var waiting = calls.turns().request(BOB, false).granted();
    ticker.advance(Duration.ofSeconds(3));
    call.takeTurn();
    assertThat(waiting).isNotDone();
  }

  private Call admit(Caller caller, @Nullable Duration deadline) {
    return calls.admit(caller, Call.Kind.RENDER, "id", deadline);
  }

  private int admitUntilRefused(IntFunction<Caller> callers) {
    for (int count = 0; ; count++) {
      try {
        admit(callers.apply(count), null);
      } catch (Overloaded refused) {
        return count;
      }
    }
  }
}
