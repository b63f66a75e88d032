package dev.framewire.bench;

import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A 120-frame 720p turntable of the shoe as an MP4, against the same frames sent raw. */
final class Clip implements Benchmark {
  private static final int FRAMES = 120;
  private static final int WIDTH = 1280;
  private static final int HEIGHT = 720;
  private static final int ROUNDS = 3;
  private static final double MIN_PSNR = 35;

  @Override
  public Result run(Site site) throws Exception {
    Path file = site.scratch().resolve("clip.mp4");
    List<Double> clipSeconds = new ArrayList<>();
    List<Double> rawSeconds = new ArrayList<>();
    try (var server = new ServerProcess(site);
        FramewireClient client = server.connect()) {
      Scene shoe = client.upload(site.model("Shoe"));
      List<View> raw = views(Format.RAW);
      // The two take turns, so that a slow spell of the machine falls on both. One round warms up.
      for (int round = 0; round <= ROUNDS; round++) {
        rawSeconds.add(Measure.seconds(() -> shoe.render(raw, Frame::release)));
        clipSeconds.add(Measure.seconds(() -> shoe.renderClipTo(views(Format.MP4), file)));
      }
      site.note(
          "%s: %,d bytes, and at least %.1f dB",
          client.capabilities().videoEncoders().getOrDefault("mp4", ""),
          Files.size(file),
          check(shoe, raw, file));
    }
    return new Result(
        Measure.median(clipSeconds.subList(1, ROUNDS + 1)),
        "s",
        Measure.median(rawSeconds.subList(1, ROUNDS + 1)));
  }

  private static List<View> views(Format format) {
    return View.turntable(
        FRAMES, View.of(WIDTH, HEIGHT).withBackground(0xFFFFFF).withFormat(format));
  }

  /**
   * The clip has every frame, and a sample of them is close to the stills. Gives the worst PSNR.
   */
  private static double check(Scene shoe, List<View> raw, Path file) throws IOException {
    double worst = 0;
    try (var video = new ClipDecoder(file, WIDTH, HEIGHT)) {
      for (int i = 0; i < FRAMES; i++) {
        ByteBuffer decoded = video.next();
        if (i % 17 == 0) {
          Frame still = shoe.render(raw.get(i));
          Pictures.checkShowsModel("view " + i, still);
          worst = Math.max(worst, ClipDecoder.meanSquaredError(decoded, still.bytes()));
        }
      }
      video.checkEnded();
    }
    Spoiled.unless(ClipDecoder.psnr(worst) >= MIN_PSNR, "the clip is too far from its stills");
    return ClipDecoder.psnr(worst);
  }
}
