package dev.framewire.bench;

import dev.framewire.client.Camera;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.View;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Thousands of distinct scenes through small caches, with clients that give up or stop reading. */
final class Soak implements Benchmark {
  private static final int SCENES = 5000;
  private static final int WARM_UP = 1600;
  private static final int CLIENTS = 4;

  private static final int SCENES_PER_SAMPLE = 200;

  private final AtomicInteger cancelled = new AtomicInteger();
  private final AtomicInteger stalled = new AtomicInteger();

  @Override
  public Result run(Site site) throws Exception {
    try (var server =
        new ServerProcess(site, "--max-asset-bytes", "16777216", "--max-scene-bytes", "16777216")) {
      churn(server, -WARM_UP, 0);
      List<Double> memory = new ArrayList<>();
      List<Double> objects = new ArrayList<>();
      for (int first = 0; first < SCENES; first += SCENES_PER_SAMPLE) {
        churn(server, first, first + SCENES_PER_SAMPLE);
        memory.add(Measure.residentMebibytes(server.handle()));
        objects.add(server.metric("framewire_gl_objects"));
      }
      site.note(
          "%d scenes after %d to warm up; %d cancellations and %d stalled clients in all",
          SCENES, WARM_UP, cancelled.get(), stalled.get());
      site.note("%s", trend(objects, "GL objects").text("at the end and the start"));
      Spoiled.unless(trend(objects, "").ratio() < 1.2, "GL objects have leaked");
      return trend(memory, "MiB");
    }
  }

  /** The two ends of the least-squares line through evenly spaced samples. */
  static Result trend(List<Double> samples, String unit) {
    double middle = (samples.size() - 1) / 2.0;
    double mean = samples.stream().mapToDouble(sample -> sample).average().orElseThrow();
    double covariance = 0;
    double variance = 0;
    for (int i = 0; i < samples.size(); i++) {
      covariance += (i - middle) * (samples.get(i) - mean);
      variance += (i - middle) * (i - middle);
    }
    double rise = covariance / variance * middle;
    return new Result(mean + rise, unit, mean - rise);
  }

  private void churn(ServerProcess server, int from, int to) throws Exception {
    var next = new AtomicInteger(from);
    Callable<Boolean> user =
        () -> {
          for (int first = next.getAndAdd(50); first < to; first = next.getAndAdd(50)) {
            try (FramewireClient client = server.connect()) {
              IntStream.range(first, first + 50).forEach(seed -> use(client, seed));
            }
          }
          return true;
        };
    ExecutorService users = Executors.newFixedThreadPool(CLIENTS);
    for (Future<Boolean> done : users.invokeAll(Collections.nCopies(CLIENTS, user))) {
      done.get();
    }
    users.shutdown();
    server.awaitIdle();
  }

  private void use(FramewireClient client, int seed) {
    var random = new SplittableRandom(seed);
    byte[] model =
        Terrain.glb(
            1 + random.nextInt(4), 200 + random.nextInt(600), 16 << random.nextInt(3), seed);
    Scene scene = client.open("m.glb", Map.of("m.glb", model));
    View view = View.thumbnail(64 + 32 * random.nextInt(3));
    if (seed % 10 == 0) {
      var job = scene.renderAsync(View.turntable(100, view), frame -> {});
      LockSupport.parkNanos(random.nextLong(20_000_000));
      cancelled.addAndGet(job.cancel(true) ? 1 : 0);
    }
    Frame frame = scene.render(view);
    if (seed % 25 == 0) {
      Pictures.checkShowsModel("scene " + seed, frame);
      try (RenderStream stream = scene.openStream(StreamOptions.of(view), moving -> {})) {
        stream.setCamera(Camera.orbit(seed, 60)).await();
      }
    }
    if (seed % 50 == 0) {
      stall(client);
    }
  }

  /** Takes one frame of many, and no more until the client closes. */
  private void stall(FramewireClient client) {
    List<View> views = Collections.nCopies(100, View.thumbnail(1024).withFormat(Format.RAW));
    client
        .emptyScene()
        .renderAsync(
            views,
            frame -> {
              frame.release();
              if (frame.index() == 0) {
                stalled.incrementAndGet();
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
              }
            });
  }
}
