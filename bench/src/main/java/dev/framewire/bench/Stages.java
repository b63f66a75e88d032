package dev.framewire.bench;

import dev.framewire.client.Timings;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Reports where the server's time went. */
final class Stages {
  private Stages() {}

  static void note(Site site, List<Timings> frames) {
    ToDoubleFunction<Function<Timings, Duration>> mean =
        stage ->
            frames.stream()
                .map(stage)
                .mapToDouble(time -> time.toNanos() / 1e6)
                .average()
                .orElse(0);
    site.note(
        "mean ms a frame: import %.1f, upload %.1f, draw %.1f, fence wait %.1f, encode %.1f, send %.1f",
        mean.applyAsDouble(Timings::importing),
        mean.applyAsDouble(Timings::upload),
        mean.applyAsDouble(Timings::draw),
        mean.applyAsDouble(Timings::fenceWait),
        mean.applyAsDouble(Timings::encode),
        mean.applyAsDouble(Timings::send));
  }
}
