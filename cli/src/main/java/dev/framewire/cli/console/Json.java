package dev.framewire.cli.console;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.framewire.client.Capabilities;
import dev.framewire.client.Intrinsics;
import dev.framewire.client.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts that the commands' JSON has in common. */
public final class Json {
  private Json() {}

  /** Adds {@code ok}, {@code error} and {@code warnings}, and {@code reason} after a failure. */
  public static void addResult(
      JsonObject object, @Nullable Problem problem, List<Warning> warnings) {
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

  /** With the names of the protocol's {@code Device}. */
  public static JsonObject device(Capabilities.Device device) {
    var object = new JsonObject();
    object.addProperty("index", device.index());
    object.addProperty("uuid", device.uuid());
    object.addProperty("name", device.name());
    object.addProperty("driver", device.driver());
    object.addProperty("gl_api", device.glApi());
    object.addProperty("hardware", device.hardware());
    object.addProperty("persistent_mapping", device.persistentMapping());
    object.addProperty("max_texture_size", device.maxTextureSize());
    object.addProperty("workers", device.workers());
    return object;
  }

  public static JsonArray strings(List<String> values) {
    var array = new JsonArray();
    values.forEach(array::add);
    return array;
  }

  /** What {@code --pose} and {@code --intrinsics} take. */
  public static JsonObject camera(double[] pose, Intrinsics intrinsics) {
    var object = new JsonObject();
    object.add("pose", numbers(pose));
    object.add(
        "intrinsics", numbers(intrinsics.fx(), intrinsics.fy(), intrinsics.cx(), intrinsics.cy()));
    return object;
  }

  public static JsonArray numbers(double... values) {
    var array = new JsonArray();
    for (double value : values) {
      array.add(value);
    }
    return array;
  }
}
