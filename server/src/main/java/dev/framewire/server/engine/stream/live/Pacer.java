package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Ticker;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * Chooses the size, the quality and the start time of moving frames, to keep up with the frame
 * rate. Times are in nanoseconds. Thread-safe.
 *
 * <p>Drawing, encoding and the link work on different frames at once, so the slowest of them sets
 * the rate, and their sum sets the delay. A frame's <i>load</i> is the shortest frame interval that
 * keeps both in bounds.
 */
public final class Pacer {
  /** The share of the interval that the slowest stage may take. */
  private static final double STAGE_SHARE = 0.9;

  /** The intervals that all the stages together may take. */
  private static final double INTERVALS_OF_DELAY = 1.4;

  private static final double SCALE_STEP = Math.pow(0.5, 0.25);

  /** The level that has half the view's width. Below it, a picture starts to look broken. */
  private static final int HALF_SIZE = 5;

  /** The share of the frame rate that is kept, when frames are given up to stay at half size. */
  private static final double RATE_AT_HALF_SIZE = 0.8;

  private static final int SAMPLES = 5;
  private static final int MIN_QUALITY = 45;

  /**
   * Quality is not lowered for a speed-up below this factor. Geometry costs the same at any size.
   */
  private static final double MIN_SPEEDUP = 1.3;

  /** A timed wait ends a little late, which must not add up to a lower rate. */
  private static final long OVERSLEEP = TimeUnit.MILLISECONDS.toNanos(2);

  /**
   * How to make one frame.
   *
   * @param level 0 is standard quality at full size, 1 is draft, and each later one is smaller
   * @param formatQuality for a lossy format, if the view allows as much
   */
  record Setting(int level, double scale, int formatQuality) {
    static final Setting SHARPEST = new Setting(0, 1, 80);

    View apply(View view) {
      boolean draft = level > 0 || view.quality() == View.Quality.DRAFT;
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

  private final Ticker ticker;
  private final long target;
  private final double[] scales;

  /** By level: its load divided by the next level's. Measured whenever a change crosses it. */
  private final double[] savings;

  private final List<Sample> samples = new ArrayList<>();
  private Setting setting = Setting.SHARPEST;
  private int formerLevel;
  private double formerLoad;
  private long interval;
  private long nextStart;

  public Pacer(Ticker ticker, double frameRate, double minScale) {
    this.ticker = ticker;
    nextStart = ticker.nanos();
    target = Math.round(1e9 / frameRate);
    interval = target;
    int steps = (int) Math.ceil(Math.log(minScale) / Math.log(SCALE_STEP) - 0.25);
    scales =
        IntStream.rangeClosed(-1, steps)
            .mapToDouble(step -> step <= 0 ? 1 : Math.max(minScale, Math.pow(SCALE_STEP, step)))
            .toArray();
    savings = IntStream.range(0, scales.length - 1).mapToDouble(this::maxSaving).toArray();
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

  /** Notes that a frame began at {@code start}, so that the next is due {@code gap} later. */
  synchronized void started(long start, long gap) {
    nextStart = (start - nextStart < OVERSLEEP ? nextStart : start) + gap;
  }

  /** Zero or less if the next frame is due. */
  synchronized long untilNextStart() {
    return nextStart - ticker.nanos();
  }

  /** Takes the times of a frame, once the client has acknowledged it. */
  synchronized void record(Setting used, long draw, long encode, long link) {
    if (!used.equals(setting)) {
      return;
    }
    samples.add(new Sample(draw, encode, link));
    // The first frame at a level may have had shaders to compile, so no one frame decides.
    boolean urgent =
        samples.size() >= 2 && samples.stream().allMatch(sample -> sample.load() > 2.0 * target);
    if (samples.size() >= SAMPLES || urgent) {
      samples.sort(Comparator.comparingDouble(Sample::load));
      adapt(samples.get((samples.size() - 1) / 2));
      samples.clear();
    }
  }

  private void adapt(Sample typical) {
    int level = setting.level();
    double load = typical.load();
    learn(level, load);
    int quality = setting.formatQuality();
    boolean linkBound = load > target && typical.link() >= typical.slowest();
    if (linkBound) {
      quality = Math.max(MIN_QUALITY, quality - 15);
    } else if (typical.link() < 0.3 * target && load < target) {
      quality = Math.min(100, quality + 5);
    }
    double floor = MIN_SPEEDUP * predict(load, level, scales.length - 1);
    int next = level;
    // Coarser tiles hurt less than a smaller picture, so they are tried first.
    boolean waits = quality < setting.formatQuality() && load < 1.5 * target;
    while (!waits
        && next < scales.length - 1
        && predict(load, level, next) > allowed(next, floor)) {
      next++;
    }
    if (next == level
        && level > 0
        && predict(load, level, level - 1) < 0.85 * allowed(level - 1, floor)) {
      next--;
    }
    formerLevel = level;
    formerLoad = load;
    interval = Math.max(target, Math.round(STAGE_SHARE * predict(load, level, next)));
    setting = new Setting(next, scales[next], quality);
  }

  /** The highest load at which a level is kept. */
  private double allowed(int level, double floor) {
    return Math.max(floor, level < HALF_SIZE ? target : target / RATE_AT_HALF_SIZE / STAGE_SHARE);
  }

  private double predict(double load, int from, int to) {
    double saving =
        Arrays.stream(savings, Math.min(from, to), Math.max(from, to)).reduce(1, (a, b) -> a * b);
    return to > from ? load / saving : load * saving;
  }

  /** Spreads the saving that a change has shown over the levels that it crossed. */
  private void learn(int level, double load) {
    if (level == formerLevel) {
      return;
    }
    int first = Math.min(level, formerLevel);
    int last = Math.max(level, formerLevel);
    double seen = Math.log(level > formerLevel ? formerLoad / load : load / formerLoad);
    double max = IntStream.range(first, last).mapToDouble(i -> Math.log(maxSaving(i))).sum();
    for (int i = first; i < last; i++) {
      savings[i] = Math.pow(maxSaving(i), Math.max(0, Math.min(1, seen / max)));
    }
  }

  private double maxSaving(int level) {
    return level == 0 ? 2 : Math.pow(scales[level] / scales[level + 1], 2);
  }
}
