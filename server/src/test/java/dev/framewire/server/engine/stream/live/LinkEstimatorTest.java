package dev.framewire.server.engine.stream.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.FakeTicker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LinkEstimatorTest {
  private static final long INTERVAL = Duration.ofMillis(40).toNanos();

  private final FakeTicker ticker = new FakeTicker();
  private final LinkEstimator link = new LinkEstimator(ticker);
  private final List<Long> servedMillis = new ArrayList<>();

  @Test
  void theWindowIsTwoFramesAndWhatTheRoundTripHolds() {
    assertThat(fillWindow()).isEqualTo(2);
    acknowledgeAfter(130, 0);
    assertThat(fillWindow()).isEqualTo(3);
    acknowledgeAfter(130, 1);
    assertThat(fillWindow()).isEqualTo(1);
  }

  @Test
  void serviceTimeLeavesOutTheRoundTripAndTheWaitBehindAnotherFrame() {
    acknowledgeAfter(100, 0);
    send(1000);
    send(1000);
    acknowledgeAfter(120, 1);
    acknowledgeAfter(20, 2);
    assertThat(servedMillis).containsExactly(20L, 20L);
  }

  @Test
  void throughputConvergesOnTheLinks() {
    acknowledgeAfter(50, 0);
    for (int frame = 1; frame <= 20; frame++) {
      send(5000);
      acknowledgeAfter(50 + 20, frame);
    }
    assertThat(link.bytesIn(Duration.ofSeconds(1).toNanos())).isBetween(249_000L, 251_000L);
  }

  @Test
  void aCountThatIsTooHighGivesNoRoomInAdvance() {
    fillWindow();
    acknowledgeAfter(1, 1000);
    assertThat(fillWindow()).isEqualTo(2);
  }

  private int fillWindow() {
    int sent = 0;
    for (; link.hasRoom(INTERVAL); sent++) {
      send(1000);
    }
    return sent;
  }

  private void send(long bytes) {
    link.reserve();
    link.onSend(bytes, nanos -> servedMillis.add(nanos / 1_000_000));
  }

  private void acknowledgeAfter(long millis, long frames) {
    ticker.advance(Duration.ofMillis(millis));
    link.acknowledge(frames);
  }
}
