package dev.framewire.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * 120 models to PNG files, by the real command, on a warm server that has seen none of their bytes.
 */
final class Thumbnails implements Benchmark {
  private static final int COPIES = 10;
  private static final int WARM_UPS = 1;
  private static final int ROUNDS = 2;

  @Override
  public Result run(Site site) throws Exception {
    List<Double> rates = new ArrayList<>();
    try (var server = new ServerProcess(site)) {
      for (int round = 0; round < WARM_UPS + ROUNDS; round++) {
        List<Map<String, Object>> jobs = jobs(site, OptionalInt.of(round));
        Path file =
            Files.write(
                site.scratch().resolve("jobs.jsonl"),
                jobs.stream()
                    .map(
                        job ->
                            new Gson()
                                .toJson(
                                    Map.of(
                                        "model",
                                        String.valueOf(job.get("model")),
                                        "output",
                                        String.valueOf(job.get("output")))))
                    .toList());
        double before = Measure.cpuSeconds(server.handle());
        TimedCommand client =
            TimedCommand.run(
                site,
                site.framewire(
                    "render", "--jobs", file.toString(), "--server", server.address(), "--strict"));
        rates.add(jobs.size() / client.seconds());
        site.note(
            "round %d: %.2f a second; ms of CPU for each: server %.0f, client %.0f; server's memory %.0f MiB",
            round,
            rates.get(round),
            1000 * (Measure.cpuSeconds(server.handle()) - before) / jobs.size(),
            1000 * client.cpuSeconds() / jobs.size(),
            Measure.residentMebibytes(server.handle()));
        check(jobs);
      }
    }
    double ours = Measure.typical(rates.subList(WARM_UPS, rates.size()));
    return new Result(
        ours,
        "pictures/s",
        site.fastestPeer(
            List.of("pyrender", "f3d", "model-viewer"),
            WARM_UPS,
            ROUNDS,
            round -> jobs(site, OptionalInt.empty())));
  }

  /** The copies of one model give one picture. */
  private static void check(List<Map<String, Object>> jobs) throws IOException {
    int models = jobs.size() / COPIES;
    for (int i = 0; i < jobs.size(); i++) {
      Path picture = Path.of(String.valueOf(jobs.get(i).get("output")));
      Pictures.checkShowsModel("framewire", picture);
      Spoiled.unless(
          Files.mismatch(picture, Path.of(String.valueOf(jobs.get(i % models).get("output")))) < 0,
          picture + " varies");
    }
  }

  /**
   * With a round, each file is padded so that no cache of ours knows it. Peers keep nothing by its
   * content, and F3D refuses a padded buffer, so they get plain copies.
   */
  private static List<Map<String, Object>> jobs(Site site, OptionalInt round) throws IOException {
    Path folder = site.freshFolder("thumbnails");
    List<Map<String, Object>> jobs = new ArrayList<>();
    for (int copy = 0; copy < COPIES; copy++) {
      for (Path model : site.thumbnailModels()) {
        Path own = Files.createDirectory(folder.resolve("model-" + jobs.size()));
        try (Stream<Path> files = Files.list(model.getParent())) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            int padding = round.isEmpty() ? 0 : 4 * (1 + copy + COPIES * round.getAsInt());
            Files.write(own.resolve(file.getFileName()), padded(Files.readAllBytes(file), padding));
          }
        }
        jobs.add(
            Peer.thumbnail(own.resolve(model.getFileName()), folder.resolve(jobs.size() + ".png")));
      }
    }
    return jobs;
  }

  /**
   * The file with another digest. Readers ignore spaces at the end of JSON, of a buffer and of an
   * image.
   */
  private static byte[] padded(byte[] file, int count) {
    byte[] spaces = " ".repeat(count).getBytes(US_ASCII);
    ByteBuffer result = ByteBuffer.allocate(file.length + count).order(ByteOrder.LITTLE_ENDIAN);
    if (!new String(file, 0, Math.min(4, file.length), US_ASCII).equals("glTF")) {
      return result.put(file).put(spaces).array();
    }
    int json = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(12);
    return result
        .put(file, 0, 20 + json)
        .put(spaces)
        .put(file, 20 + json, file.length - 20 - json)
        .putInt(8, result.capacity())
        .putInt(12, json + count)
        .array();
  }
}
