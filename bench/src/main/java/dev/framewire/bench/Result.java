package dev.framewire.bench;

import com.google.gson.JsonObject;
import java.util.Locale;

/** Our figure and the baseline's, in one unit. */
record Result(double value, String unit, double baseline) {
  double ratio() {
    return value / baseline;
  }

  String json(String name) {
    var line = new JsonObject();
    line.addProperty("name", name);
    line.addProperty("value", value);
    line.addProperty("unit", unit);
    line.addProperty("baseline", baseline);
    line.addProperty("ratio", ratio());
    return line.toString();
  }

  String text(String name) {
    return String.format(
        Locale.ROOT,
        "%s: %.4g %s against %.4g, a ratio of %.2f",
        name,
        value,
        unit,
        baseline,
        ratio());
  }
}
