package dev.framewire.bench;

import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.View;
import dev.framewire.server.engine.Usage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Twelve models to PNG files, on a warm server that holds none of their bytes. */
final class Thumbnails implements Benchmark {
  private static final int WARM_UPS = 3;
  private static final int ROUNDS = 5;

  @Override
  public Result run(Site site) throws Exception {
    List<Path> models = site.thumbnailModels();
    List<Double> times = new ArrayList<>();
    List<Frame> first = List.of();
    try (var server = new LocalServer()) {
      for (int round = 0; round < WARM_UPS + ROUNDS; round++) {
        server.awaitIdle();
        server.engine().evictScenes();
        // Evicted files stay mapped until a collection, and would add up over the rounds.
        System.gc();
        Usage before = server.engine().usage();
        Spoiled.unless(
            before.assetBytes() + before.scenes().bytes() == 0, "the server has kept a scene");
        List<Frame> frames = new ArrayList<>();
        // A new client has no digest of any file either.
        try (FramewireClient client = server.connect()) {
          times.add(
              Measure.seconds(() -> frames.addAll(renderAll(client, models, site.scratch()))));
        }
        first = round == 0 ? frames : first;
        for (int i = 0; i < models.size(); i++) {
          Spoiled.unless(
              frames.get(i).bytes().equals(first.get(i).bytes()), models.get(i) + " varies");
        }
        if (round == WARM_UPS + ROUNDS - 1) {
          Stages.note(site, frames.stream().map(Frame::timings).toList());
        }
      }
    }
    site.note(
        "peak resident memory of server and client: %.0f MiB",
        Measure.peakMebibytes(ProcessHandle.current()));
    site.note("the first round, in a cold process: %.2f s", times.get(0));
    for (int i = 0; i < models.size(); i++) {
      Pictures.checkShowsModel(models.get(i).toString(), first.get(i));
    }
    double ours = models.size() / Measure.median(times.subList(WARM_UPS, times.size()));
    site.note("framewire: %.2f a second", ours);
    double best = Math.max(site.peer("f3d", "thumbnails"), site.peer("model-viewer", "thumbnails"));
    return new Result(ours, "pictures/s", best);
  }

  private static List<Frame> renderAll(FramewireClient client, List<Path> models, Path folder) {
    List<CompletableFuture<Frame>> frames = new ArrayList<>();
    for (Path model : models) {
      Path file = folder.resolve(model.getFileName() + ".png");
      frames.add(
          client
              .open(model)
              .withStrict(true)
              .renderAsync(View.thumbnail(512))
              .thenApply(
                  frame -> {
                    frame.writeTo(file);
                    return frame;
                  }));
    }
    return frames.stream().map(CompletableFuture::join).toList();
  }
}
