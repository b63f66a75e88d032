package dev.framewire.server.importer.scenefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.framewire.internal.Colors;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.MaterialOverride;
import dev.framewire.server.scene.Matrices;
import dev.framewire.server.scene.ObjectChange;
import dev.framewire.server.scene.SceneLayout;
import dev.framewire.server.scene.SceneLight;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a scene file. docs/scenes.md describes the format. */
public final class SceneFileReader implements ModelReader {
  private static final String MARK = "framewire_scene";
  private static final int VERSION = 1;
  private static final Format FORMAT =
      new Format("scene", "a scene file", List.of("scene.json"), UpAxis.Y);
  private static final List<String> UP_AXES = List.of("x", "y", "z", "-x", "-y", "-z");
  private static final List<String> LIGHT_TYPES = List.of("directional", "point", "spot");

  @Override
  public Format format() {
    return FORMAT;
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    if (!head.startsWith("{")) {
      return Match.NONE;
    }
    // A writer may put the version after a long list of objects.
    int start = Math.max(0, bytes.limit() - 1024);
    String tail = new String(Bytes.copy(bytes, start, bytes.limit()), ISO_8859_1).replace("\0", "");
    return Match.CERTAIN.when(
        hasKey(head, MARK)
            || hasKey(tail, MARK)
            || (head.substring(1).stripLeading().startsWith("\"objects\"")
                && hasKey(head, "model")));
  }

  private static boolean hasKey(String text, String key) {
    int at = text.indexOf('"' + key + '"');
    return at >= 0 && text.substring(at + key.length() + 2).stripLeading().startsWith(":");
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    Json root = Json.parse(input.bytes(), input.budget(), "scene file");
    checkKeys(root, MARK, "objects", "lights", "$schema");
    if (!root.get(MARK).exists() || root.get(MARK).number() != VERSION) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FORMAT,
          MARK,
          root.get(MARK).text("missing"),
          VERSION + ", the version that this server reads");
    }
    input.budget().check(Limit.OBJECTS, root.get("objects").size(), "objects");
    var names = new FileNames(input);
    List<SceneLayout.Entry<SceneFile.ModelName>> objects =
        each("object", root.get("objects"), item -> object(item, names));
    List<SceneLight> lights = each("light", root.get("lights"), SceneFileReader::light);
    input.files().askClient();
    if (objects.isEmpty()) {
      throw new Failure(Reason.NO_GEOMETRY, "the scene file has no objects");
    }
    throw new SceneFile(new SceneLayout<>(objects, lights), input.files().openAll());
  }

  private static <T> List<T> each(String kind, Json list, Function<Json, T> read) {
    List<T> results = new ArrayList<>();
    for (Json item : list.items()) {
      try {
        results.add(SceneLayout.about(kind, results.size(), item.name(), () -> read.apply(item)));
      } catch (Failure e) {
        throw e.reason() == Reason.INVALID_ARGUMENT
            ? new Failure(Reason.INVALID_MODEL, e.getMessage(), e)
            : e;
      }
    }
    return results;
  }

  private static SceneLayout.Entry<SceneFile.ModelName> object(Json item, FileNames names) {
    checkKeys(
        item,
        "name",
        "model",
        "translation",
        "rotation",
        "scale",
        "matrix",
        "up",
        "variant",
        "animation",
        "time",
        "visible",
        "materials");
    if (item.get("model").text("").isBlank()) {
      throw item.get("model").wrong("the name of a model's file");
    }
    Map<String, MaterialOverride> materials = new HashMap<>();
    for (String key : item.get("materials").keys()) {
      materials.put(key, override(item.get("materials").get(key), names));
    }
    UpAxis up = item.get("up").exists() ? UpAxis.values()[choice(item.get("up"), UP_AXES)] : null;
    return new SceneLayout.Entry<>(
        new SceneFile.ModelName(names.find("model", item.get("model").text("")), up),
        new ObjectChange(
            item.name(),
            Matrices.transform(
                numbers(item.get("translation")),
                numbers(item.get("rotation")),
                numbers(item.get("scale")),
                numbers(item.get("matrix"))),
            flag(item.get("visible"), true),
            item.get("variant").text(""),
            item.get("animation").text(""),
            number(item.get("time")),
            materials));
  }

  private static MaterialOverride override(Json item, FileNames names) {
    checkKeys(item, "color", "metallic", "roughness", "opacity", "emissive", "texture");
    String texture = item.get("texture").text("");
    return new MaterialOverride(
        color(item.get("color")),
        number(item.get("metallic")),
        number(item.get("roughness")),
        number(item.get("opacity")),
        color(item.get("emissive")),
        texture.isEmpty() ? "" : names.find("texture", texture));
  }

  private static SceneLight light(Json item) {
    checkKeys(
        item,
        "name",
        "type",
        "position",
        "translation",
        "direction",
        "color",
        "intensity",
        "range",
        "inner_cone_angle",
        "outer_cone_angle",
        "innerConeAngle",
        "outerConeAngle",
        "shadow");
    return SceneLight.of(
        new SceneLight.Values(
            item.name(),
            Light.Type.values()[choice(item.get("type"), LIGHT_TYPES)],
            numbers(either(item, "position", "translation")),
            numbers(item.get("direction")),
            color(item.get("color")),
            number(item.get("intensity")),
            number(item.get("range")),
            number(either(item, "inner_cone_angle", "innerConeAngle")),
            number(either(item, "outer_cone_angle", "outerConeAngle")),
            flag(item.get("shadow"), false)));
  }

  /** A member under the protocol's name, or under glTF's. */
  private static Json either(Json item, String key, String gltfKey) {
    return item.get(item.get(key).exists() ? key : gltfKey);
  }

  private static void checkKeys(Json item, String... known) {
    for (String key : item.keys()) {
      if (!List.of(known).contains(key)) {
        throw Failure.expected(
            Reason.INVALID_MODEL,
            "unknown key",
            Text.quote(key),
            "one of " + String.join(", ", known));
      }
    }
  }

  private static int choice(Json value, List<String> choices) {
    int index = choices.indexOf(value.text("").toLowerCase(Locale.ROOT).replace("+", ""));
    if (index < 0) {
      throw value.wrong("one of " + String.join(", ", choices));
    }
    return index;
  }

  private static boolean flag(Json value, boolean otherwise) {
    return value.exists() ? choice(value, List.of("false", "true")) == 1 : otherwise;
  }

  private static @Nullable Double number(Json value) {
    return value.exists() ? value.number() : null;
  }

  private static List<Double> color(Json value) {
    if (!value.exists() || value.isArray()) {
      return numbers(value);
    }
    int rgb = Colors.parse(value.text(""));
    if (rgb < 0) {
      throw value.wrong("#rrggbb, or three linear numbers");
    }
    return Colors.linear(rgb);
  }

  /** Nothing, a number, a list of them, or a list of rows. */
  private static List<Double> numbers(Json value) {
    if (value.isArray() && value.size() == 0) {
      throw value.wrong("some numbers");
    }
    return value.exists()
        ? items(value).flatMap(SceneFileReader::items).map(Json::number).toList()
        : List.of();
  }

  private static Stream<Json> items(Json value) {
    return value.isArray() ? value.items().stream() : Stream.of(value);
  }

  /** Finds the files that a scene names, each once. */
  private static final class FileNames {
    private final ModelInput input;
    private final Map<String, String> found = new HashMap<>();

    FileNames(ModelInput input) {
      this.input = input;
    }

    /** While the client is yet to be asked, the result is not used. */
    String find(String field, String written) {
      return found.computeIfAbsent(
          written,
          key -> {
            String name = input.files().find(input.name(), written);
            if (name == null && !input.files().hasQuestions()) {
              throw Failure.expected(
                  Reason.FILE_MISSING,
                  field,
                  Text.quote(written),
                  "a file in or below the scene's folder");
            }
            return name == null ? written : name;
          });
    }
  }
}
