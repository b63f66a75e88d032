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
 * Jobs that arrive on a schedule, whatever becomes of earlier ones, at ten times what the server
 * can do. Only a picture that comes within its deadline counts. The peak is the rate at which it
 * serves clients that wait for their pictures, in rounds between those.
 */
final class Overload implements Benchmark {
  private static final int CLIENTS = 8;
  private static final int TIMES = 10;
  private static final int ROUNDS = 3;
  private static final int SECONDS = 15;

  /** Pictures are counted from here on, since none can come while the first jobs are drawn. */
  private static final int FIRST_SECOND = 3;

  private static final Duration DEADLINE = Duration.ofSeconds(3);
  private static final List<View> JOB = View.turntable(4);

  @Override
  public Result run(Site site) throws Exception {
    ExecutorService callers = Executors.newCachedThreadPool(Threads.named("caller"));
    try (var server = new ServerProcess(site)) {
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
      // The code that refuses calls needs its warm-up too.
      goodput(site, callers, scenes, TIMES * CLIENTS / Measure.medianSeconds(4, 1, oneEach));
      List<Double> peaks = new ArrayList<>();
      List<Double> goodputs = new ArrayList<>();
      for (int round = 0; round < ROUNDS; round++) {
        server.awaitIdle();
        double peak = CLIENTS / Measure.medianSeconds(0, 3, oneEach);
        site.note("kept just busy: %.1f jobs/s", peak);
        peaks.add(peak);
        goodputs.add(goodput(site, callers, scenes, TIMES * peak));
      }
      clients.forEach(FramewireClient::close);
      return new Result(Measure.median(goodputs), "jobs/s", Measure.median(peaks));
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
