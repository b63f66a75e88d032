package dev.framewire.bench;

import dev.framewire.client.Camera;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.View;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.base.Limit;
import dev.framewire.server.engine.device.DeviceUsage;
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
  private static final int WARM_UP = 1500;
  private static final int CLIENTS = 4;

  private record Rest(double mebibytes, long objects) {}

  private final AtomicInteger cancelled = new AtomicInteger();
  private final AtomicInteger stalled = new AtomicInteger();

  @Override
  public Result run(Site site) throws Exception {
    ServerOptions options =
        ServerOptions.standalone()
            .limit(Limit.ASSET_BYTES, 16 << 20)
            .limit(Limit.SCENE_BYTES, 16 << 20);
    try (var server = new LocalServer(options)) {
      Rest start = churn(server, -WARM_UP, 0);
      Rest end = churn(server, 0, SCENES);
      site.note(
          "%d scenes after %d to warm up; %d cancellations and %d stalled clients in all",
          SCENES, WARM_UP, cancelled.get(), stalled.get());
      site.note(
          "GL objects at rest: %d at the start, %d at the end; no slot or pin is left",
          start.objects(), end.objects());
      Spoiled.unless(end.objects() == start.objects(), "GL objects have leaked");
      return new Result(end.mebibytes(), "MiB", start.mebibytes());
    }
  }

  /** The resident memory of server and clients is read with the caches still full. */
  private Rest churn(LocalServer server, int from, int to) throws Exception {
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
    System.gc();
    // The JVM frees its compilers' memory every five seconds, and trims the C heap as often.
    Thread.sleep(11_000);
    double resident = Measure.residentMebibytes(ProcessHandle.current());
    server.engine().evictAll();
    return new Rest(
        resident, server.engine().usage().devices().stream().mapToLong(DeviceUsage::objects).sum());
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
