package dev.framewire.server.importer.usd;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.usd.stage.Layer;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Animation.Interpolation;
import dev.framewire.server.scene.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Samples a stage's changing values into the tracks of one animation, which starts at 0 s. */
final class StageAnimation {
  private static final int MAX_ADDED_KEYS = 4096;

  final List<Animation.Track> tracks = new ArrayList<>();
  private final Budget budget;
  private final double start;
  private final double end;
  private final double rate;

  StageAnimation(Layer root, Budget budget) {
    this.budget = budget;
    double first = root.root().number("startTimeCode", 0);
    double last = root.root().number("endTimeCode", 0);
    start = Double.isFinite(first) ? first : 0;
    end = last > start ? last : Double.POSITIVE_INFINITY;
    rate = root.timeCodesPerSecond();
  }

  /** The time codes at which any of these has a sample. */
  static double[] timesOf(Stream<Property> properties) {
    return properties
        .flatMapToDouble(property -> Arrays.stream(property.times()))
        .sorted()
        .distinct()
        .toArray();
  }

  /** Adds a key for each frame between, for motion that is not linear in the track's terms. */
  static double[] everyFrame(double[] times) {
    DoubleStream.Builder all = DoubleStream.builder();
    for (int i = 0; i < times.length; i++) {
      double gap = i + 1 < times.length ? times[i + 1] - times[i] : 0;
      int steps =
          (int)
              Math.max(1, Math.min(Math.ceil(gap - 1e-6), (double) MAX_ADDED_KEYS / times.length));
      for (int step = 0; step < steps; step++) {
        all.add(times[i] + gap * step / steps);
      }
    }
    return all.build().toArray();
  }

  /** The times as the stage plays them: those outside its range move to its ends. */
  double[] played(double[] times) {
    return Arrays.stream(times)
        .map(time -> Math.max(start, Math.min(end, time)))
        .distinct()
        .toArray();
  }

  void add(
      int node,
      Animation.Property property,
      Interpolation interpolation,
      double[] times,
      DoubleFunction<double[]> valueAt) {
    double[] played = played(times);
    if (played.length == 0) {
      return;
    }
    int width = valueAt.apply(played[0]).length;
    float[] seconds = budget.floats(played.length);
    float[] values = budget.floats((long) width * played.length);
    for (int key = 0; key < played.length; key++) {
      budget.cancellation().check();
      seconds[key] = (float) ((played[key] - start) / rate);
      double[] value = valueAt.apply(played[key]);
      for (int i = 0; i < width; i++) {
        values[key * width + i] = (float) value[i];
      }
    }
    tracks.add(new Animation.Track(node, property, interpolation, seconds, values));
  }

  void addTransform(int node, double[] times, DoubleFunction<Transform.Trs> transformAt) {
    var known = new HashMap<Double, Transform.Trs>();
    DoubleFunction<Transform.Trs> at = time -> known.computeIfAbsent(time, transformAt::apply);
    add(
        node,
        Animation.Property.TRANSLATION,
        Interpolation.LINEAR,
        times,
        time -> at.apply(time).translation());
    add(
        node,
        Animation.Property.ROTATION,
        Interpolation.LINEAR,
        times,
        time -> at.apply(time).rotation());
    add(
        node,
        Animation.Property.SCALE,
        Interpolation.LINEAR,
        times,
        time -> at.apply(time).scale());
  }
}
