package dev.framewire.server.engine.stream.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BitRateTest {
  private final BitRate bitRate = new BitRate(30);
  private int changes;

  @Test
  void itFallsToASlowLinkAndStaysThere() {
    run(100, 20_000, 4000);
    assertThat(bitRate.frameBytes()).isBetween(1200L, 3000L);
    assertThat(changes).isEqualTo(1);
  }

  @Test
  void itRisesAgainAsFarAsThePicturesNeed() {
    run(100, 20_000, 4000);
    run(200, 20_000, 1_000_000);
    assertThat(bitRate.frameBytes()).isBetween(20_000L, 80_000L);
  }

  @Test
  void smallPicturesOnAFastLinkNeverRestartTheEncoder() {
    run(100, 3000, 1_000_000);
    assertThat(changes).isZero();
  }

  @Test
  void oneLateAcknowledgementChangesNothing() {
    long before = bitRate.frameBytes();
    bitRate.record(before, 3000, 30);
    run(20, 3000, 1_000_000);
    assertThat(bitRate.frameBytes()).isEqualTo(before);
  }

  private void run(int frames, long wantedBytes, long linkBytesPerFrame) {
    for (int i = 0; i < frames; i++) {
      long cap = bitRate.frameBytes();
      long bytes = Math.min(cap, wantedBytes);
      bitRate.record(cap, bytes, (double) bytes / linkBytesPerFrame);
      changes += bitRate.frameBytes() == cap ? 0 : 1;
    }
  }
}
