package dev.framewire.bench;

import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The orbit as PNG over a distant link, with and without overlap. Both ask for all views at once.
 */
final class Pipeline implements Benchmark {
  private static final Duration ROUND_TRIP = Duration.ofMillis(20);

  private static final Path VULKAN_DRIVERS = Path.of("/usr/share/vulkan/icd.d");

  @Override
  public Result run(Site site) throws Exception {
    Map<String, String> zink = zink(site);
    if (zink.isEmpty()) {
      site.note("zink is left out, as mesa-vulkan-drivers is not installed");
    } else {
      site.note("on zink, %s", compare(site, zink).text("pipeline"));
    }
    return compare(site, Map.of());
  }

  private static Result compare(Site site, Map<String, String> environment) throws Exception {
    return new Result(
        rate(site, ServerProcess.serve(site), environment),
        "frames/s",
        rate(site, SynchronousServer.command(), environment));
  }

  /** The variables that choose Mesa's zink over lavapipe, whose readback is really asynchronous. */
  private static Map<String, String> zink(Site site) throws IOException {
    if (!Files.isDirectory(VULKAN_DRIVERS)) {
      return Map.of();
    }
    try (Stream<Path> drivers = Files.list(VULKAN_DRIVERS)) {
      return drivers
          .map(Path::toString)
          .filter(name -> name.contains("lvp_icd"))
          .findFirst()
          .map(
              driver ->
                  Map.of(
                      "LIBGL_ALWAYS_SOFTWARE",
                      "1",
                      "GALLIUM_DRIVER",
                      "zink",
                      "VK_ICD_FILENAMES",
                      driver,
                      "XDG_RUNTIME_DIR",
                      site.scratch().toString()))
          .orElse(Map.of());
    }
  }

  private static double rate(Site site, ProcessBuilder command, Map<String, String> environment)
      throws Exception {
    command.environment().putAll(environment);
    try (var server = new ServerProcess(site, command);
        var link = new SlowLink(server.port(), ROUND_TRIP, Double.POSITIVE_INFINITY);
        FramewireClient client = link.connect()) {
      Scene shoe = client.upload(site.model("Shoe"));
      List<View> views = Orbit.views(shoe.inspect(), Format.PNG);
      List<Frame> frames = new ArrayList<>();
      Measure.Work orbit =
          () -> {
            frames.clear();
            shoe.render(views, frames::add);
          };
      double seconds = Measure.medianSeconds(1, 1, orbit);
      Orbit.check(shoe, views, frames);
      return Orbit.VIEWS / seconds;
    }
  }
}
