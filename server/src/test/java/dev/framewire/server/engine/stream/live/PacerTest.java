package dev.framewire.server.engine.stream.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.FakeTicker;
import java.time.Duration;
import java.util.function.ToDoubleFunction;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** Drives the pacer with modelled costs, in milliseconds, at 25 frames a second. */
class PacerTest {
  private final FakeTicker ticker = new FakeTicker();
  private final Pacer pacer = new Pacer(ticker, 25, 0.25);

  @Test
  void aFastServerStaysAtFullSizeAndRaisesTheQuality() {
    run(40, setting -> 5, setting -> 1);
    assertThat(pacer.setting()).isEqualTo(new Pacer.Setting(0, 1, 100));
    assertThat(pacer.interval()).isEqualTo(nanos(40));
  }

  @Test
  void slowDrawingShrinksThePictureUntilItFitsAndThenRecovers() {
    run(60, setting -> 120 * area(setting), setting -> 1);
    assertThat(120 * area(pacer.setting())).isBetween(20.0, 40.0);
    assertThat(pacer.interval()).isEqualTo(nanos(40));

    run(60, setting -> 5 * area(setting), setting -> 1);
    assertThat(pacer.setting().level()).isZero();
  }

  @Test
  void someFramesAreGivenUpBeforeThePictureGoesBelowHalfSize() {
    run(100, setting -> 190 * area(setting), setting -> 1);
    assertThat(pacer.setting().scale()).isCloseTo(0.5, Offset.offset(1e-9));
    assertThat(pacer.interval()).isBetween(nanos(41), nanos(50));
  }

  @Test
  void aSlowLinkLowersTheQualityBeforeTheSize() {
    run(5, setting -> 5, setting -> 42);
    assertThat(pacer.setting().scale()).isEqualTo(1);
    assertThat(pacer.setting().formatQuality()).isLessThan(80);
  }

  @Test
  void aCostThatSizeDoesNotChangeLowersTheRateInstead() {
    run(100, setting -> 100, setting -> 1);
    assertThat(pacer.setting().scale()).isEqualTo(1);
    assertThat(pacer.interval()).isCloseTo(nanos(100), Offset.offset(nanos(1)));
  }

  @Test
  void oneSlowFrameChangesNothing() {
    run(1, setting -> 900, setting -> 1);
    run(4, setting -> 5, setting -> 1);
    assertThat(pacer.setting().level()).isZero();
  }

  @Test
  void lateWakeUpsDoNotAddUpAndAPauseIsNotMadeUpFor() {
    long first = ticker.nanos();
    for (int i = 0; i < 100; i++) {
      pacer.started(ticker.nanos(), pacer.interval());
      ticker.advance(Duration.ofNanos(pacer.untilNextStart()).plusMillis(1));
    }
    assertThat(ticker.nanos() - first).isEqualTo(nanos(4001));

    ticker.advance(Duration.ofSeconds(1));
    pacer.started(ticker.nanos(), pacer.interval());
    assertThat(pacer.untilNextStart()).isEqualTo(nanos(40));
  }

  private void run(
      int frames, ToDoubleFunction<Pacer.Setting> draw, ToDoubleFunction<Pacer.Setting> link) {
    for (int i = 0; i < frames; i++) {
      Pacer.Setting setting = pacer.setting();
      pacer.record(
          setting,
          nanos(draw.applyAsDouble(setting)),
          nanos(1),
          nanos(link.applyAsDouble(setting)));
    }
  }

  private static double area(Pacer.Setting setting) {
    return setting.scale() * setting.scale();
  }

  private static long nanos(double millis) {
    return Math.round(millis * 1e6);
  }
}
