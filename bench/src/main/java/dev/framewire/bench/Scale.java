package dev.framewire.bench;

import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How time and memory grow with ten times the triangles, the nodes and the clients. */
final class Scale implements Benchmark {
  private static final int ROUNDS = 3;
  private static final int VIEWS_FOR_EACH_CLIENT = 4;

  /** Does one round at a size, with bytes that the server has not seen, and returns its time. */
  private interface Load {
    double seconds(String address, int size, long seed) throws Exception;
  }

  private record Cost(double seconds, double mebibytes) {}

  @Override
  public Result run(Site site) throws Exception {
    Load triangles = (address, size, seed) -> picture(address, Terrain.glb(1, size, 0, seed));
    Load nodes = (address, size, seed) -> picture(address, Terrain.glb(size, 50, 0, seed));
    double worst = growth(site, "triangles", 1_000_000, triangles);
    worst = Math.max(worst, growth(site, "nodes", 1000, nodes));
    worst = Math.max(worst, growth(site, "clients", 10, Scale::clients));
    return new Result(worst, "x", 1);
  }

  private static double growth(Site site, String what, int size, Load load) throws Exception {
    Cost small = cost(site, size, size, load);
    Cost large = cost(site, size, 10 * size, load);
    site.note(
        "%,d to %,d %s: %.2f to %.2f s, %.0f to %.0f MiB",
        size,
        10 * size,
        what,
        small.seconds(),
        large.seconds(),
        small.mebibytes(),
        large.mebibytes());
    return Math.max(large.seconds() / small.seconds(), large.mebibytes() / small.mebibytes());
  }

  /** On a server of its own: the median time, and the peak memory up to the first round's end. */
  private static Cost cost(Site site, int warmUpSize, int size, Load load) throws Exception {
    try (var server = new ServerProcess(site)) {
      load.seconds(server.address(), warmUpSize, 0);
      List<Double> times = new ArrayList<>(List.of(load.seconds(server.address(), size, 1)));
      double peak = Measure.peakMebibytes(server.handle());
      while (times.size() < ROUNDS) {
        times.add(load.seconds(server.address(), size, times.size() + 1L));
      }
      return new Cost(Measure.median(times), peak);
    }
  }

  private static double picture(String address, byte[] model) throws Exception {
    try (FramewireClient client = FramewireClient.connect(address)) {
      List<Frame> frames = new ArrayList<>();
      double seconds =
          Measure.seconds(
              () ->
                  frames.add(
                      client.open("m.glb", Map.of("m.glb", model)).render(View.thumbnail(512))));
      Pictures.checkShowsModel("the terrain", frames.get(0));
      return seconds;
    }
  }

  private static double clients(String address, int count, long seed) throws Exception {
    List<FramewireClient> clients =
        Stream.generate(() -> FramewireClient.connect(address)).limit(count).toList();
    List<Scene> scenes =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    clients
                        .get(i)
                        .open("m.glb", Map.of("m.glb", Terrain.glb(1, 5000, 0, 1000 * seed + i))))
            .toList();
    Queue<Frame> frames = new ConcurrentLinkedQueue<>();
    List<View> views = View.turntable(VIEWS_FOR_EACH_CLIENT);
    try {
      double seconds =
          Measure.seconds(
              () ->
                  scenes.stream()
                      .map(scene -> scene.renderAsync(views, frames::add))
                      .toList()
                      .forEach(CompletableFuture::join));
      Spoiled.unless(frames.size() == count * VIEWS_FOR_EACH_CLIENT, "frames are missing");
      frames.stream()
          .filter(frame -> frame.index() == 0)
          .forEach(frame -> Pictures.checkShowsModel("a client's picture", frame));
      return seconds;
    } finally {
      clients.forEach(FramewireClient::close);
    }
  }
}
