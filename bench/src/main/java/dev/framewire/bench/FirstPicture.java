package dev.framewire.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;

/** One whole process that renders the Fox, launcher and all. */
final class FirstPicture implements Benchmark {
  private static final int RUNS = 5;

  @Override
  public Result run(Site site) throws Exception {
    Path picture = site.scratch().resolve("fox.png");
    ProcessBuilder render =
        site.framewire("render", site.model("Fox").toString(), "-o", picture.toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    Measure.Work runs =
        () -> {
          for (int i = 0; i < RUNS; i++) {
            Files.deleteIfExists(picture);
            Spoiled.unless(render.start().waitFor() == 0, "framewire render has failed");
          }
        };
    // As for F3D: some runs to warm the caches on disk, and then the mean of as many.
    double ours = Measure.medianSeconds(1, 1, runs) / RUNS;
    Pictures.checkShowsModel("the Fox", ImageIO.read(picture.toFile()), 512, 512);
    try (var f3d = new Peer(site, "f3d")) {
      List<Map<String, Object>> jobs =
          Collections.nCopies(
              RUNS, Peer.thumbnail(site.model("Fox"), site.scratch().resolve("f3d.png")));
      f3d.add(jobs);
      double theirs = Measure.seconds(() -> f3d.run(jobs)) / RUNS;
      f3d.check(jobs);
      return new Result(ours, "s", theirs);
    }
  }
}
