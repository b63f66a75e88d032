package dev.framewire.internal;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.framewire.v1.MaterialOverride;
import dev.framewire.v1.ObjectChange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads the {@code objects} option: a JSON list of changes, with the keys of a scene file's
 * objects.
 */
final class ObjectChanges {
  private ObjectChanges() {}

  static List<ObjectChange> parse(String text) {
    JsonElement list;
    try {
      list = JsonParser.parseString(text);
    } catch (JsonParseException e) {
      list = null;
    }
    if (list == null || !list.isJsonArray()) {
      throw ViewOptions.invalid(
          "objects", text, "a JSON list such as [{\"name\": \"lamp\", \"visible\": false}]");
    }
    List<ObjectChange> changes = new ArrayList<>();
    for (JsonElement item : list.getAsJsonArray()) {
      changes.add(change("objects[" + changes.size() + "]", item));
    }
    return changes;
  }

  private static ObjectChange change(String path, JsonElement item) {
    ObjectChange.Builder change = ObjectChange.newBuilder();
    members(path, item)
        .forEach(
            (key, value) -> {
              String field = path + "." + key;
              switch (key) {
                case "name" -> change.setName(text(field, value));
                case "translation" ->
                    change.getTransformBuilder().addAllTranslation(numbers(field, value));
                case "rotation" ->
                    change.getTransformBuilder().addAllRotation(numbers(field, value));
                case "scale" -> change.getTransformBuilder().addAllScale(numbers(field, value));
                case "matrix" -> change.getTransformBuilder().addAllMatrix(numbers(field, value));
                case "visible" -> change.setVisible(ViewOptions.flag(field, text(field, value)));
                case "variant" -> change.setVariant(text(field, value));
                case "animation" -> change.setAnimation(text(field, value));
                case "time" -> change.setTime(number(field, value));
                case "materials" ->
                    members(field, value)
                        .forEach(
                            (name, material) ->
                                change.putMaterials(name, override(field, material)));
                default ->
                    throw ViewOptions.invalid(
                        path,
                        key,
                        "the keys name, translation, rotation, scale, matrix, visible, variant, animation, time or materials");
              }
            });
    return change.build();
  }

  private static MaterialOverride override(String path, JsonElement item) {
    MaterialOverride.Builder override = MaterialOverride.newBuilder();
    members(path, item)
        .forEach(
            (key, value) -> {
              String field = path + "." + key;
              switch (key) {
                case "color" -> override.addAllColor(color(field, value));
                case "emissive" -> override.addAllEmissive(color(field, value));
                case "metallic" -> override.setMetallic(number(field, value));
                case "roughness" -> override.setRoughness(number(field, value));
                case "opacity" -> override.setOpacity(number(field, value));
                default ->
                    throw ViewOptions.invalid(
                        path, key, "the keys color, metallic, roughness, opacity or emissive");
              }
            });
    return override.build();
  }

  private static Map<String, JsonElement> members(String field, JsonElement value) {
    require(value.isJsonObject(), field, value, "a JSON object");
    return value.getAsJsonObject().asMap();
  }

  private static List<Double> color(String field, JsonElement value) {
    if (value.isJsonArray()) {
      return numbers(field, value);
    }
    int rgb = Colors.parse(text(field, value));
    require(rgb >= 0, field, value, "#rrggbb, or three linear numbers");
    return Colors.linear(rgb);
  }

  /** A number, a list of them, or a list of rows. */
  private static List<Double> numbers(String field, JsonElement value) {
    return items(value).flatMap(ObjectChanges::items).map(item -> number(field, item)).toList();
  }

  private static Stream<JsonElement> items(JsonElement value) {
    return value.isJsonArray() ? value.getAsJsonArray().asList().stream() : Stream.of(value);
  }

  private static double number(String field, JsonElement value) {
    require(
        value.isJsonPrimitive() && value.getAsJsonPrimitive().isNumber(),
        field,
        value,
        "a finite number");
    return value.getAsDouble();
  }

  private static String text(String field, JsonElement value) {
    require(value.isJsonPrimitive(), field, value, "a string");
    return value.getAsString();
  }

  private static void require(boolean condition, String field, JsonElement value, String expected) {
    if (!condition) {
      String shown =
          value.isJsonArray() ? "a list" : value.isJsonObject() ? "an object" : value.toString();
      throw ViewOptions.invalid(field, shown, expected);
    }
  }
}
