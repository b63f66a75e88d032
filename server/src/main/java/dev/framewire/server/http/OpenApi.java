package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.internal.Version;
import dev.framewire.internal.ViewOptions;
import dev.framewire.internal.ViewOptions.Option;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the OpenAPI document: the routes of {@code openapi.json}, with the tables of options. */
final class OpenApi {
  private static final Set<String> NUMBERS = Set.of("DEGREES", "FACTOR", "SECONDS", "RATE");
  private static final Pattern CHOICES = Pattern.compile("[a-z0-9-]+(\\|[a-z0-9-]+)+");
  private static final Pattern RANGE = Pattern.compile("(\\d+)\\.\\.(\\d+)");

  private OpenApi() {}

  static byte[] document() {
    JsonObject document = template();
    document.getAsJsonObject("info").addProperty("version", Version.get());
    List<Option> all =
        Stream.concat(ViewOptions.ALL.stream(), RenderQuery.OF_JOB.stream()).toList();
    List<Option> ofUpload =
        all.stream().filter(Predicate.isEqual(RenderQuery.ASSET_ROOT).negate()).toList();
    List<Option> ofSource =
        all.stream().filter(Predicate.isEqual(RenderQuery.NAME).negate()).toList();
    JsonObject paths = document.getAsJsonObject("paths");
    addOptions(paths, "/v1/render", ofUpload);
    addOptions(paths, "/v1/render/{source}/{path}", ofSource);
    addOptions(paths, "/v1/inspect", List.of(RenderQuery.UP, RenderQuery.NAME));
    addOptions(
        paths, "/v1/inspect/{source}/{path}", List.of(RenderQuery.UP, RenderQuery.ASSET_ROOT));
    return (document + "\n").getBytes(UTF_8);
  }

  /** The options go first, since a generated client must end a link with its signature. */
  private static void addOptions(JsonObject paths, String path, List<Option> options) {
    for (var method : paths.getAsJsonObject(path).entrySet()) {
      JsonObject operation = method.getValue().getAsJsonObject();
      var parameters = new JsonArray();
      options.forEach(option -> parameters.add(parameter(option)));
      parameters.addAll(operation.getAsJsonArray("parameters"));
      operation.add("parameters", parameters);
    }
  }

  private static JsonObject parameter(Option option) {
    String label = option.label();
    Matcher range = RANGE.matcher(label);
    var schema = new JsonObject();
    String type = "string";
    String form = "";
    if (label.isEmpty()) {
      type = "boolean";
    } else if (NUMBERS.contains(label)) {
      type = "number";
    } else if (label.equals("N")) {
      type = "integer";
    } else if (range.matches()) {
      type = "integer";
      schema.addProperty("minimum", Integer.valueOf(range.group(1)));
      schema.addProperty("maximum", Integer.valueOf(range.group(2)));
    } else if (CHOICES.matcher(label).matches()) {
      var choices = new JsonArray();
      Stream.of(label.split("\\|")).forEach(choices::add);
      schema.add("enum", choices);
    } else {
      form = "`" + label + "`. ";
    }
    schema.addProperty("type", type);
    var parameter = new JsonObject();
    parameter.addProperty("name", option.name());
    parameter.addProperty("in", "query");
    parameter.addProperty("description", form + option.help());
    parameter.add("schema", schema);
    return parameter;
  }

  private static JsonObject template() {
    try (InputStream in =
        Objects.requireNonNull(OpenApi.class.getResourceAsStream("openapi.json"))) {
      return JsonParser.parseString(new String(in.readAllBytes(), UTF_8)).getAsJsonObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
