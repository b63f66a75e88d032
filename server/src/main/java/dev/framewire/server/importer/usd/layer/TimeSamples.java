package dev.framewire.server.importer.usd.layer;

import dev.framewire.server.importer.io.BadModel;
import java.util.Arrays;
import java.util.List;

/** An attribute's values at rising time codes. There is at least one. */
public final class TimeSamples {
  private final double[] times;
  private final List<Object> values;

  TimeSamples(double[] times, List<Object> values) {
    for (int i = 0; i < times.length; i++) {
      if (!Double.isFinite(times[i]) || (i > 0 && times[i] < times[i - 1])) {
        throw BadModel.expected("time of a USD sample", times[i], "finite and rising numbers");
      }
    }
    this.times = times;
    this.values = values;
  }

  public double[] times() {
    return times;
  }

  /** The last sample at or before a time, or else the first. */
  public int indexAt(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  public Object value(int index) {
    return values.get(index) instanceof Spec.Lazy lazy ? lazy.get() : values.get(index);
  }
}
