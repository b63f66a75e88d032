package dev.framewire.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A whole {@code framewire render} of a binary STL of five million triangles, against F3D. */
final class LargeModel implements Benchmark {
  private static final int RUNS = 3;

  @Override
  public Result run(Site site) throws Exception {
    Path folder = site.scratch();
    site.note(
        "%s",
        compare(site, new LargeMesh(500_000).stl(folder.resolve("small.stl")))
            .text("half a million"));
    var mesh = new LargeMesh(5_000_000);
    for (Path file :
        List.of(mesh.obj(folder.resolve("large.obj")), mesh.threeMf(folder.resolve("large.3mf")))) {
      TimedCommand ours = render(site, file);
      site.note(
          "%s: %.2f s and %.0f MiB", file.getFileName(), ours.seconds(), ours.peakMebibytes());
    }
    return compare(site, mesh.stl(folder.resolve("large.stl")));
  }

  private static Result compare(Site site, Path file) throws Exception {
    TimedCommand ours = render(site, file);
    try (var f3d = new Peer(site, "f3d")) {
      List<Map<String, Object>> job =
          List.of(Peer.thumbnail(file, site.scratch().resolve("f3d.png")));
      f3d.add(job);
      double theirs = Measure.medianSeconds(0, RUNS, () -> f3d.run(job));
      f3d.check(job);
      site.note(
          "%s",
          new Result(ours.peakMebibytes(), "MiB", f3d.peakMebibytes())
              .text(file.getFileName() + ", peak memory"));
      return new Result(ours.seconds(), "s", theirs);
    }
  }

  /** The median run, after one that warms the caches on disk. */
  private static TimedCommand render(Site site, Path file) throws Exception {
    Path picture = site.scratch().resolve("ours.png");
    List<TimedCommand> runs = new ArrayList<>();
    for (int run = 0; run <= RUNS; run++) {
      runs.add(
          TimedCommand.run(
              site, site.framewire("render", file.toString(), "-o", picture.toString())));
    }
    Pictures.checkShowsModel("framewire", picture);
    return runs.stream()
        .skip(1)
        .sorted(Comparator.comparingDouble(TimedCommand::seconds))
        .toList()
        .get(RUNS / 2);
  }
}
