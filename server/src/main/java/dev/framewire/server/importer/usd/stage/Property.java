package dev.framewire.server.importer.usd.stage;

import dev.framewire.server.importer.usd.layer.ListOp;
import dev.framewire.server.importer.usd.layer.Spec;
import dev.framewire.server.importer.usd.layer.TimeSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.joml.Quaterniond;
import org.jspecify.annotations.Nullable;

/**
 * A composed attribute or relationship. A value of the wrong type counts as none. Times are the
 * stage's time codes, and arrays are shared, so nobody writes to them.
 */
public final class Property {
  /** The time of the rest pose: an attribute's first sample, if it has any. */
  public static final double REST = Double.NaN;

  record Source(Opinion opinion, Site site) {
    Spec spec() {
      return opinion.spec();
    }

    TimeOffset time() {
      return site.stageTime().after(opinion.time());
    }
  }

  private final List<Source> sources;

  /** The strongest source with a value. */
  private final @Nullable Source strongest;

  Property(List<Source> sources) {
    this.sources = sources;
    strongest =
        sources.stream()
            .filter(source -> source.spec().has("default") || source.spec().has("timeSamples"))
            .findFirst()
            .orElse(null);
  }

  public boolean hasValue() {
    return strongest != null
        && (strongest.spec().has("timeSamples") || strongest.spec().get("default") != Spec.BLOCKED);
  }

  /** Equal for two properties only if they have the same values and metadata. */
  public Object identity() {
    return List.of(
        sources.stream().map(Source::spec).toList(), strongest == null ? "" : strongest.time());
  }

  /** The layer against which an asset's path is resolved. */
  public @Nullable Layer layer() {
    return strongest == null ? null : strongest.opinion().layer();
  }

  public @Nullable Object metadata(String field) {
    return sources.stream()
        .filter(source -> source.spec().has(field))
        .findFirst()
        .map(source -> source.spec().get(field))
        .orElse(null);
  }

  /** The times of the samples; none unless there are several. */
  public double[] times() {
    return strongest != null
            && strongest.spec().get("timeSamples") instanceof TimeSamples samples
            && samples.times().length > 1
        ? Arrays.stream(samples.times()).map(strongest.time()::apply).sorted().toArray()
        : new double[0];
  }

  private @Nullable Object value(double time) {
    if (strongest == null) {
      return null;
    }
    if (!(strongest.spec().get("timeSamples") instanceof TimeSamples samples)) {
      return strongest.spec().get("default");
    }
    double[] times = samples.times();
    double local = Double.isNaN(time) ? times[0] : strongest.time().undo(time);
    // Undoing an offset may round a sample's own time to just before it.
    int index = samples.indexAt(local + 1e-9);
    Object before = samples.value(index);
    if (index + 1 == times.length || local <= times[index] + 1e-9) {
      return before;
    }
    return mix(
        before,
        samples.value(index + 1),
        (local - times[index]) / (times[index + 1] - times[index]));
  }

  /** Real numbers are interpolated, and anything else is held. */
  private Object mix(Object before, Object after, double share) {
    String type = metadata("typeName") instanceof String name ? name : "";
    double[] from = toDoubles(before);
    double[] to = toDoubles(after);
    if (from.length == 0 || from.length != to.length || type.matches("(u?int|bool|uchar).*")) {
      return before;
    }
    double[] mixed = new double[from.length];
    Arrays.setAll(mixed, i -> from[i] + (to[i] - from[i]) * share);
    for (int i = 0; type.startsWith("quat") && i + 3 < mixed.length; i += 4) {
      Quaterniond turn = quaternion(from, i).slerp(quaternion(to, i), share);
      System.arraycopy(new double[] {turn.x, turn.y, turn.z, turn.w}, 0, mixed, i, 4);
    }
    return mixed;
  }

  /** The unit quaternion that starts at an index. Zero stands for no rotation. */
  public static Quaterniond quaternion(double[] values, int at) {
    var turn = new Quaterniond(values[at], values[at + 1], values[at + 2], values[at + 3]);
    return turn.lengthSquared() > 0 ? turn.normalize() : turn.identity();
  }

  private static double[] toDoubles(@Nullable Object value) {
    if (value instanceof float[] floats) {
      double[] doubles = new double[floats.length];
      Arrays.setAll(doubles, i -> floats[i]);
      return doubles;
    } else if (value instanceof int[] ints) {
      return Arrays.stream(ints).asDoubleStream().toArray();
    }
    return value instanceof double[] doubles ? doubles : new double[0];
  }

  public double[] doubles(double time) {
    return toDoubles(value(time));
  }

  public float[] floats(double time) {
    Object value = value(time);
    if (value instanceof float[] floats) {
      return floats;
    }
    double[] doubles = toDoubles(value);
    float[] floats = new float[doubles.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) doubles[i];
    }
    return floats;
  }

  public float[] floats() {
    return floats(REST);
  }

  public int[] ints() {
    Object value = value(REST);
    return value instanceof int[] ints
        ? ints
        : Arrays.stream(toDoubles(value)).mapToInt(number -> (int) number).toArray();
  }

  /** The value if it has as many components as the default, and all are finite. */
  public double[] vector(double... otherwise) {
    double[] value = doubles(REST);
    return value.length == otherwise.length
            && Arrays.stream(value).allMatch(number -> Float.isFinite((float) number))
        ? value
        : otherwise;
  }

  public double number(double otherwise) {
    return vector(otherwise)[0];
  }

  public String text(String otherwise) {
    return text(REST, otherwise);
  }

  public String text(double time, String otherwise) {
    return value(time) instanceof String text ? text : otherwise;
  }

  public List<String> texts() {
    return Spec.items(value(REST), String.class);
  }

  /** A relationship's targets or an attribute's connections, as paths on the stage. */
  public List<String> targets() {
    Map<Object, Source> list = Map.of();
    for (int i = sources.size() - 1; i >= 0; i--) {
      Spec spec = sources.get(i).spec();
      if (spec.get(spec.has("targetPaths") ? "targetPaths" : "connectionPaths")
          instanceof ListOp edits) {
        list = edits.applyTo(list, sources.get(i));
      }
    }
    var paths = new ArrayList<String>();
    list.forEach(
        (path, source) ->
            paths.add(source.site().toStage(path instanceof String text ? text : "")));
    paths.removeIf(String::isEmpty);
    return paths;
  }
}
