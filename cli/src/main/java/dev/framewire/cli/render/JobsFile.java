package dev.framewire.cli.render;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.framewire.cli.console.Problem;
import dev.framewire.cli.console.Spelling;
import dev.framewire.internal.ViewOptions;
import dev.framewire.server.base.Text;
import dev.framewire.server.source.Bucket;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Makes jobs of JSON Lines. A bad line becomes a job that has failed. */
public final class JobsFile {
  private final JobOptions flags;
  private final @Nullable Path folder;
  private final OutputNames names = new OutputNames();
  private final Set<String> keys = new LinkedHashSet<>(List.of("model", "output"));

  private JobsFile(JobOptions flags, @Nullable Path folder) {
    this.flags = flags;
    this.folder = folder;
    JobOptions.all().forEach(option -> keys.add(option.name()));
  }

  /**
   * A job for each line that is not blank.
   *
   * @param flags the options that a line starts from
   * @param folder where relative outputs go, and those of lines that name none
   */
  public static List<Job> jobs(byte[] file, JobOptions flags, @Nullable Path folder) {
    var reader = new JobsFile(flags, folder);
    List<String> lines = TextLines.of(file);
    var jobs = new ArrayList<Job>();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty()) {
        jobs.add(reader.job(lines.get(i), i + 1));
      }
    }
    return jobs;
  }

  private Job job(String line, int number) {
    var fields = new LinkedHashMap<String, String>();
    try {
      read(line, fields);
      return job(fields);
    } catch (IllegalArgumentException e) {
      return new Job.Broken(
          fields.get("model"),
          fields.get("output"),
          Problem.invalid("line " + number + ": " + Problem.of(e).message()));
    }
  }

  private Job job(Map<String, String> fields) {
    JobOptions options = flags;
    for (Map.Entry<String, String> field : fields.entrySet()) {
      if (!keys.contains(field.getKey())) {
        throw new IllegalArgumentException(
            "unknown key " + Text.quote(field.getKey()) + Spelling.suggest(field.getKey(), keys));
      }
      options = options.with(field.getKey(), field.getValue());
    }
    String model = fields.get("model");
    String output = fields.get("output");
    if (model == null) {
      throw new IllegalArgumentException("the job has no \"model\"");
    }
    JobOptions.path("model", model);
    if (Locations.STANDARD_STREAM.equals(output)) {
      throw ViewOptions.invalid("output", "-", "a file or a folder, in a jobs file");
    } else if (output != null) {
      String placed =
          folder == null || Bucket.isLocation(output)
              ? output
              : Locations.text(folder.resolve(JobOptions.path("output", output)))
                  + (output.endsWith("/") ? "/" : "");
      return names.exact(model, placed, options);
    } else if (folder == null) {
      throw new IllegalArgumentException("the job has no \"output\", and there is no -o");
    }
    return names.inFolder(model, folder, false, options);
  }

  /** Adds the line's fields as the text that their flags would have. A null is left out. */
  private static void read(String line, Map<String, String> fields) {
    var json = new JsonReader(new StringReader(line));
    json.setStrictness(Strictness.STRICT);
    try {
      json.beginObject();
      while (json.hasNext()) {
        String key = json.nextName();
        switch (json.peek()) {
          case NULL -> json.nextNull();
          case BOOLEAN -> fields.put(key, Boolean.toString(json.nextBoolean()));
          case STRING, NUMBER -> fields.put(key, json.nextString());
          case BEGIN_ARRAY -> fields.put(key, list(JsonParser.parseReader(json), key));
          default -> throw notAValue(key);
        }
      }
      json.endObject();
      if (json.peek() != JsonToken.END_DOCUMENT) {
        throw new IOException("more follows the object");
      }
    } catch (IOException | IllegalStateException | JsonParseException e) {
      throw new IllegalArgumentException("not one JSON object: " + Text.clean(line), e);
    }
  }

  /** Numbers, or the rows of a matrix. Only {@code objects} is JSON as a flag too. */
  private static String list(JsonElement list, String key) {
    if (key.equals("objects")) {
      return list.toString();
    }
    var numbers = new StringJoiner(key.equals("size") ? "x" : ",");
    for (JsonElement item : list.getAsJsonArray()) {
      if (item.isJsonArray()) {
        numbers.add(list(item, key));
      } else if (item.isJsonPrimitive() && item.getAsJsonPrimitive().isNumber()) {
        numbers.add(item.getAsString());
      } else {
        throw notAValue(key);
      }
    }
    return numbers.toString();
  }

  private static IllegalArgumentException notAValue(String key) {
    return new IllegalArgumentException(
        Text.quote(key) + " is not a string, a number, a boolean or a list of numbers");
  }
}
