package dev.framewire.server.engine.stream;

import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses how well to draw and encode a moving picture, so that it keeps up with the frame rate.
 * Times are in nanoseconds. Thread-safe.
 *
 * <p>Drawing, encoding and the link work on different frames at once, so the slowest of them sets
 * the rate, and their sum sets the delay. A frame's <i>load</i> is the interval that suits both.
 */
final class Pacer {
  private static final double STAGE_SHARE = 0.9;
  private static final double INTERVALS_OF_DELAY = 1.4;
  private static final double SCALE_STEP = 0.84;
  private static final int SAMPLES = 5;
  private static final int LOWEST_QUALITY = 45;

  /** A picture is not made worse to save less than this. Geometry costs the same at any size. */
  private static final double WORTHWHILE = 1.3;

  /**
   * How to make one frame.
   *
   * @param rung 0 is standard quality at full size, 1 is draft, and each later one is smaller
   * @param formatQuality for a lossy format, if the view allows as much
   */
  record Setting(int rung, double scale, int formatQuality) {
    static final Setting SHARPEST = new Setting(0, 1, 80);

    View apply(View view) {
      boolean draft = rung > 0 || view.quality() == View.Quality.DRAFT;
      return view.withQuality(draft ? View.Quality.DRAFT : View.Quality.STANDARD)
          .withSize(scaled(view.width()), scaled(view.height()));
    }

    private int scaled(int pixels) {
      return (int) Math.max(1, Math.round(pixels * scale));
    }
  }

  private record Sample(long draw, long encode, long link) {
    double slowest() {
      return Math.max(draw, Math.max(encode, link));
    }

    double load() {
      return Math.max(slowest() / STAGE_SHARE, (draw + encode + link) / INTERVALS_OF_DELAY);
    }
  }

  private final long target;
  private final double[] scales;

  /** By rung: the load there over the load on the next. Measured whenever a change crosses it. */
  private final double[] savings;

  private final List<Sample> samples = new ArrayList<>();
  private Setting setting = Setting.SHARPEST;
  private int formerRung;
  private double formerLoad;
  private long interval;

  Pacer(double frameRate, double minScale) {
    target = Math.round(1e9 / frameRate);
    interval = target;
    int steps = (int) Math.ceil(Math.log(minScale) / Math.log(SCALE_STEP) - 0.25);
    scales =
        IntStream.rangeClosed(-1, steps)
            .mapToDouble(step -> step <= 0 ? 1 : Math.max(minScale, Math.pow(SCALE_STEP, step)))
            .toArray();
    savings = IntStream.range(0, scales.length - 1).mapToDouble(this::mostSaving).toArray();
  }

  long target() {
    return target;
  }

  synchronized Setting setting() {
    return setting;
  }

  /** The time from the start of one frame to the next: the target, unless nothing reaches that. */
  synchronized long interval() {
    return interval;
  }

  /** Takes the times of a frame, once the client has acknowledged it. */
  synchronized void record(Setting used, long draw, long encode, long link) {
    if (!used.equals(setting)) {
      return;
    }
    samples.add(new Sample(draw, encode, link));
    // The first frame on a rung may have had shaders to compile, so no one frame decides.
    boolean urgent =
        samples.size() >= 2 && samples.stream().allMatch(sample -> sample.load() > 2.0 * target);
    if (samples.size() >= SAMPLES || urgent) {
      samples.sort(Comparator.comparingDouble(Sample::load));
      adapt(samples.get((samples.size() - 1) / 2));
      samples.clear();
    }
  }

  private void adapt(Sample typical) {
    int rung = setting.rung();
    double load = typical.load();
    learn(rung, load);
    int quality = setting.formatQuality();
    boolean linkBound = load > target && typical.link() >= typical.slowest();
    if (linkBound) {
      quality = Math.max(LOWEST_QUALITY, quality - 15);
    } else if (typical.link() < 0.3 * target && load < target) {
      quality = Math.min(100, quality + 5);
    }
    double allowed = Math.max((double) target, WORTHWHILE * predict(load, rung, scales.length - 1));
    int next = rung;
    // Coarser tiles hurt less than a smaller picture, so they are tried first.
    boolean waits = quality < setting.formatQuality() && load < 1.5 * target;
    while (!waits && next < scales.length - 1 && predict(load, rung, next) > allowed) {
      next++;
    }
    if (next == rung && rung > 0 && predict(load, rung, rung - 1) < 0.85 * allowed) {
      next--;
    }
    formerRung = rung;
    formerLoad = load;
    interval = Math.max(target, Math.round(STAGE_SHARE * predict(load, rung, next)));
    setting = new Setting(next, scales[next], quality);
  }

  private double predict(double load, int from, int to) {
    double saving =
        Arrays.stream(savings, Math.min(from, to), Math.max(from, to)).reduce(1, (a, b) -> a * b);
    return to > from ? load / saving : load * saving;
  }

  /** Spreads the saving that a change has shown over the rungs that it crossed. */
  private void learn(int rung, double load) {
    if (rung == formerRung) {
      return;
    }
    int first = Math.min(rung, formerRung);
    int last = Math.max(rung, formerRung);
    double seen = Math.log(rung > formerRung ? formerLoad / load : load / formerLoad);
    double most = IntStream.range(first, last).mapToDouble(i -> Math.log(mostSaving(i))).sum();
    for (int i = first; i < last; i++) {
      savings[i] = Math.pow(mostSaving(i), Math.max(0, Math.min(1, seen / most)));
    }
  }

  private double mostSaving(int rung) {
    return rung == 0 ? 2 : Math.pow(scales[rung] / scales[rung + 1], 2);
  }
}
