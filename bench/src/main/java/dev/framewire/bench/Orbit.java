package dev.framewire.bench;

import dev.framewire.client.Camera;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.SceneInfo;
import dev.framewire.client.Vector3;
import dev.framewire.client.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Sixty views of the loaded shoe to JPEG files, with the camera that model-viewer is given. */
final class Orbit implements Benchmark {
  static final int VIEWS = 60;
  private static final int WARM_UPS = 2;
  private static final int ROUNDS = 3;
  private static final double RADIUS = 0.45;

  /** The camera at an angle, looking at the centre of the model's box. */
  static Camera camera(SceneInfo info, double theta) {
    Vector3 min = info.boundsMin();
    Vector3 max = info.boundsMax();
    return Camera.orbit(theta, 70, RADIUS)
        .withFov(30)
        .withTarget((min.x() + max.x()) / 2, (min.y() + max.y()) / 2, (min.z() + max.z()) / 2);
  }

  static List<View> views(SceneInfo info, Format format) {
    return IntStream.range(0, VIEWS)
        .mapToObj(i -> View.of(1280, 720).withFormat(format).withCamera(camera(info, 6.0 * i)))
        .toList();
  }

  /** Every picture shows the shoe, differs from the others, and is what its view gives alone. */
  static void check(Scene shoe, List<View> views, List<Frame> frames) {
    Spoiled.unless(
        frames.stream().map(Frame::bytes).distinct().count() == VIEWS,
        "pictures are missing or alike");
    frames.forEach(frame -> Pictures.checkShowsModel("view " + frame.index(), frame));
    for (int i = VIEWS - 1; i >= 0; i -= 13) {
      Spoiled.unless(
          shoe.render(views.get(i)).bytes().equals(frames.get(i).bytes()), "view " + i + " varies");
    }
  }

  @Override
  public Result run(Site site) throws Exception {
    double ours;
    try (var server = new ServerProcess(site);
        FramewireClient client = server.connect()) {
      Scene shoe = client.upload(site.model("Shoe"));
      List<View> views = views(shoe.inspect(), Format.JPEG);
      List<Frame> frames = new ArrayList<>();
      Measure.Work orbit =
          () -> {
            frames.clear();
            shoe.render(
                views,
                frame -> {
                  frame.writeTo(site.scratch().resolve(frame.index() + ".jpg"));
                  frames.add(frame);
                });
          };
      ours = VIEWS / Measure.medianSeconds(WARM_UPS, ROUNDS, orbit);
      check(shoe, views, frames);
      Stages.note(site, frames.stream().map(Frame::timings).toList());
    }
    site.note("framewire: %.2f a second", ours);
    String model = site.model("Shoe").toString();
    List<Map<String, Object>> jobs =
        IntStream.range(0, VIEWS)
            .mapToObj(
                i ->
                    Map.<String, Object>of(
                        "model",
                        model,
                        "output",
                        site.scratch().resolve("peer-" + i + ".jpg").toString(),
                        "width",
                        1280,
                        "height",
                        720,
                        "theta",
                        6.0 * i,
                        "radius",
                        RADIUS))
            .toList();
    return new Result(
        ours,
        "frames/s",
        site.fastestPeer(List.of("model-viewer"), WARM_UPS, ROUNDS, round -> jobs));
  }
}
