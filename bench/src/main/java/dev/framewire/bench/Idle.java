package dev.framewire.bench;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import java.time.Duration;

/** The CPU time of a server that has done some work and now has none, against one core. */
final class Idle implements Benchmark {
  private static final Duration SETTLING = Duration.ofSeconds(3);
  private static final Duration WATCH = Duration.ofSeconds(20);

  @Override
  public Result run(Site site) throws Exception {
    try (var server = new ServerProcess(site);
        FramewireClient client = FramewireClient.connect(server.address())) {
      Scene scene = client.upload("m.glb", Terrain.glb(1, 5000, 64, 1));
      scene.render(View.turntable(20), frame -> Pictures.checkShowsModel("the terrain", frame));
      Thread.sleep(SETTLING.toMillis());
      Duration before = cpuTime(server);
      Thread.sleep(WATCH.toMillis());
      return new Result(
          100.0 * cpuTime(server).minus(before).toNanos() / WATCH.toNanos(), "% of a core", 100);
    }
  }

  private static Duration cpuTime(ServerProcess server) {
    return server.handle().info().totalCpuDuration().orElseThrow();
  }
}
