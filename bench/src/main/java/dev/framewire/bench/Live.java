package dev.framewire.bench;

import static java.util.Objects.requireNonNull;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.SceneInfo;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.View;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A minute of orbiting the shoe over an ordinary connection. Every input counts, also one that was
 * coalesced: its delay lasts until the first frame that reflects it or a later one.
 */
final class Live implements Benchmark {
  private static final Duration ROUND_TRIP = Duration.ofMillis(40);

  /**
   * What the 95th percentile may add to the round trip. It is fixed, so a slow server cannot pass.
   */
  private static final Duration MAX_ADDED_DELAY = Duration.ofMillis(100);

  private static final double BITS_PER_SECOND = 10e6;
  private static final int INPUTS_PER_SECOND = 60;
  private static final int WARM_UP_SECONDS = 3;
  private static final int SECONDS = 60;

  private record Input(long command, long nanos) {}

  private record Arrival(long command, long nanos, long bytes, int width, int height) {}

  @Override
  public Result run(Site site) throws Exception {
    List<Input> inputs = new ArrayList<>();
    Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
    var latest = new AtomicReference<@Nullable StreamFrame>();
    try (var server = new ServerProcess(site);
        var link = new SlowLink(server.port(), ROUND_TRIP, BITS_PER_SECOND);
        FramewireClient near = server.connect();
        FramewireClient far = link.connect()) {
      SceneInfo info = near.upload(site.model("Shoe")).inspect();
      View view = View.of(1280, 720).withBackground(0xFFFFFF).withCamera(Orbit.camera(info, 0));
      Consumer<StreamFrame> onFrame =
          frame -> {
            arrivals.add(
                new Arrival(
                    frame.command(),
                    System.nanoTime(),
                    frame.transferredBytes(),
                    frame.width(),
                    frame.height()));
            Optional.ofNullable(latest.getAndSet(frame)).ifPresent(StreamFrame::release);
          };
      try (RenderStream stream =
          far.upload(site.model("Shoe")).openStream(StreamOptions.of(view), onFrame)) {
        long start = System.nanoTime();
        for (int i = 1; i <= (WARM_UP_SECONDS + SECONDS) * INPUTS_PER_SECOND; i++) {
          LockSupport.parkNanos(start + i * 1_000_000_000L / INPUTS_PER_SECOND - System.nanoTime());
          long now = System.nanoTime();
          inputs.add(new Input(stream.setCamera(Orbit.camera(info, i)).number(), now));
        }
        Thread.sleep(1000);
      }
    }
    StreamFrame last = requireNonNull(latest.get());
    Pictures.checkShowsModel("the last frame", last.toImage(), last.width(), last.height());
    return report(
        site,
        inputs.subList(WARM_UP_SECONDS * INPUTS_PER_SECOND, inputs.size()),
        List.copyOf(arrivals));
  }

  private static Result report(Site site, List<Input> inputs, List<Arrival> arrivals) {
    List<Double> delays = new ArrayList<>();
    int next = 0;
    for (Input input : inputs) {
      while (next < arrivals.size() && arrivals.get(next).command() < input.command()) {
        next++;
      }
      Spoiled.unless(next < arrivals.size(), "no frame reflects command " + input.command());
      delays.add((arrivals.get(next).nanos() - input.nanos()) / 1e6);
    }
    long from = inputs.get(0).nanos();
    long to = inputs.get(inputs.size() - 1).nanos();
    List<Arrival> frames =
        arrivals.stream().filter(frame -> frame.nanos() >= from && frame.nanos() < to).toList();
    double rate = frames.size() * 1e9 / (to - from);
    long bytes = frames.stream().mapToLong(Arrival::bytes).sum();
    site.note(
        "%.1f frames/s, %.0fx%.0f pixels of 1280x720 in motion on average, %,d bytes, %.2f Mbit/s",
        rate,
        frames.stream().mapToInt(Arrival::width).average().orElse(0),
        frames.stream().mapToInt(Arrival::height).average().orElse(0),
        bytes,
        bytes * 8e3 / (to - from));
    int sixth = delays.size() / 6;
    site.note(
        "median delay from input to frame: %.0f ms; %.0f ms in the first ten seconds and %.0f ms in the last",
        Measure.median(delays),
        Measure.median(delays.subList(0, sixth)),
        Measure.median(delays.subList(delays.size() - sixth, delays.size())));
    return new Result(
        Measure.percentile(delays, 95), "ms", (double) ROUND_TRIP.plus(MAX_ADDED_DELAY).toMillis());
  }
}
