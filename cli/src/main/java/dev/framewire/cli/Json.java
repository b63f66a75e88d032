package dev.framewire.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.framewire.client.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts that the commands' JSON has in common. */
final class Json {
  private Json() {}

  /** Adds {@code ok}, {@code error} and {@code warnings}, and {@code reason} after a failure. */
  static void addResult(JsonObject object, @Nullable Problem problem, List<Warning> warnings) {
    object.addProperty("ok", problem == null);
    object.addProperty("error", problem == null ? null : problem.message());
    if (problem != null) {
      object.addProperty("reason", problem.reason());
    }
    var list = new JsonArray();
    for (Warning warning : warnings) {
      var item = new JsonObject();
      item.addProperty("code", warning.code());
      item.addProperty("message", warning.message());
      list.add(item);
    }
    object.add("warnings", list);
  }

  static JsonArray strings(List<String> values) {
    var array = new JsonArray();
    values.forEach(array::add);
    return array;
  }
}
