package dev.framewire.bench;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import dev.framewire.server.base.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Jobs that arrive on a schedule, whatever becomes of earlier ones, at up to ten times what the
 * server can do. Only a picture that comes within its deadline counts.
 */
final class Overload implements Benchmark {
  private static final int CLIENTS = 8;
  private static final int SECONDS = 15;

  /** Pictures are counted from here on, since none can come while the first jobs are drawn. */
  private static final int FIRST_SECOND = 3;

  private static final Duration DEADLINE = Duration.ofSeconds(3);
  private static final List<View> JOB = View.turntable(4);

  @Override
  public Result run(Site site) throws Exception {
    ExecutorService callers = Executors.newCachedThreadPool(Threads.named("caller"));
    try (var server = new LocalServer()) {
      List<FramewireClient> clients =
          Stream.generate(
                  () ->
                      FramewireClient.builder("127.0.0.1:" + server.port())
                          .retryTimeout(Duration.ZERO)
                          .connect())
              .limit(CLIENTS)
              .toList();
      byte[] model = Terrain.glb(1, 20_000, 256, 1);
      List<Scene> scenes = clients.stream().map(client -> client.upload("m.glb", model)).toList();
      Pictures.checkShowsModel("the terrain", scenes.get(0).render(JOB.get(0)));
      Measure.Work oneEach =
          () ->
              scenes.stream()
                  .map(scene -> scene.renderAsync(JOB, frame -> {}))
                  .toList()
                  .forEach(CompletableFuture::join);
      double capacity = CLIENTS / Measure.medianSeconds(6, 5, oneEach);
      site.note("capacity: %.1f jobs/s", capacity);
      double peak = capacity;
      double goodput = 0;
      for (int times : new int[] {1, 3, 10}) {
        goodput = goodput(site, callers, scenes, times * capacity);
        peak = Math.max(peak, goodput);
        server.awaitIdle();
      }
      clients.forEach(FramewireClient::close);
      return new Result(goodput, "jobs/s", peak);
    }
  }

  private static double goodput(Site site, Executor callers, List<Scene> scenes, double rate) {
    var done = new AtomicInteger();
    var late = new AtomicInteger();
    Queue<Double> refusals = new ConcurrentLinkedQueue<>();
    List<CompletableFuture<?>> calls = new ArrayList<>();
    long start = System.nanoTime();
    for (int i = 0; i < rate * SECONDS; i++) {
      LockSupport.parkNanos(start + (long) (i * 1e9 / rate) - System.nanoTime());
      Scene scene = scenes.get(i % scenes.size()).withTimeout(DEADLINE);
      long sent = System.nanoTime();
      Runnable call =
          () -> {
            try {
              scene.render(JOB, frame -> {});
              double second = (System.nanoTime() - start) / 1e9;
              done.addAndGet(second >= FIRST_SECOND && second < SECONDS ? 1 : 0);
            } catch (FramewireException.Unavailable e) {
              refusals.add((System.nanoTime() - sent) / 1e6);
            } catch (FramewireException.DeadlineExceeded e) {
              late.incrementAndGet();
            }
          };
      calls.add(CompletableFuture.runAsync(call, callers));
    }
    calls.forEach(CompletableFuture::join);
    double goodput = (double) done.get() / (SECONDS - FIRST_SECOND);
    site.note(
        "%.0f jobs/s offered: %.1f done a second, %d late, %d refused, 99%% of those within %.0f ms",
        rate,
        goodput,
        late.get(),
        refusals.size(),
        refusals.isEmpty() ? 0 : Measure.percentile(refusals, 99));
    return goodput;
  }
}
