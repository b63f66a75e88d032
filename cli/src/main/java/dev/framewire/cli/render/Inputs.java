package dev.framewire.cli.render;

import dev.framewire.cli.console.Problem;
import dev.framewire.client.Format;
import dev.framewire.client.Reason;
import dev.framewire.internal.NameSearch;
import dev.framewire.internal.ViewOptions;
import dev.framewire.server.base.Failure;
import dev.framewire.server.importer.Importer;
import dev.framewire.server.source.Bucket;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Finds the models that the command line names, in files, folders and buckets, and makes jobs of
 * them.
 */
final class Inputs {
  /**
   * A model, or a problem in its place.
   *
   * @param folder its folder within the input that was searched
   */
  record Found(String model, Path folder, @Nullable Problem problem) {
    private String key() {
      return NameSearch.fold(
          folder + "/" + OutputNames.modelStem(model.substring(model.lastIndexOf('/') + 1)));
    }
  }

  private static final Path TOP = Path.of("");

  private Inputs() {}

  /**
   * The inputs as they were typed. They are {@link File}s for the shell's completion, which would
   * drop a slash of a URL.
   *
   * @throws IllegalArgumentException if one is a URL, or a value that was given to a switch
   */
  static List<String> typed(CommandSpec spec) {
    List<String> words = spec.commandLine().getParseResult().originalArgs();
    for (int i = 1; i < words.size(); i++) {
      var flag = words.get(i - 1).startsWith("--") ? spec.findOption(words.get(i - 1)) : null;
      if (flag != null
          && flag.typeInfo().isBoolean()
          && words.get(i).matches("(?i)true|false|yes|no|on|off|0|1")
          && Files.notExists(Path.of(words.get(i)))) {
        String name = flag.longestName();
        throw new IllegalArgumentException(
            name
                + " takes no value: give "
                + name
                + " alone to turn it on, and leave it out to turn it off");
      }
    }
    List<String> inputs = spec.positionalParameters().get(0).originalStringValues();
    inputs.forEach(input -> JobOptions.path("input", input));
    return inputs.stream()
        .map(input -> Bucket.isLocation(input) ? input : new File(input).getPath())
        .toList();
  }

  /** True for a lone input that is no folder. */
  static boolean isOneModel(List<String> inputs) {
    return inputs.size() == 1 && !isFolder(inputs.get(0));
  }

  /** The models, in the order of the inputs, and by path within a folder. */
  static List<Found> find(List<String> inputs) {
    var found = new ArrayList<Found>();
    for (String input : inputs) {
      int before = found.size();
      if (!isFolder(input)) {
        found.add(new Found(input, TOP, null));
      } else if (Bucket.isLocation(input)) {
        list(input.endsWith("/") ? input : input + "/", found);
      } else {
        search(Path.of(input), TOP, found);
      }
      if (found.size() == before) {
        found.add(new Found(input, TOP, Problem.invalid("the folder holds no model")));
      }
    }
    return found;
  }

  /**
   * A job for each model.
   *
   * @throws IllegalArgumentException if the output does not suit the inputs
   */
  static List<Job> jobs(List<String> inputs, String output, JobOptions options) {
    var names = new OutputNames();
    if (isOneModel(inputs)) {
      return List.of(names.exact(inputs.get(0), output, options));
    }
    Path folder = JobOptions.path("output", output);
    if (output.equals(Locations.STANDARD_STREAM)
        || (!Files.isDirectory(folder)
            && (Files.exists(folder)
                || (!OutputNames.isFolder(output) && Format.ofFile(folder).isPresent())))) {
      throw ViewOptions.invalid("output", output, "a folder, for more than one model");
    }
    List<Found> found = find(inputs);
    var uses = new HashMap<String, Integer>();
    found.forEach(model -> uses.merge(model.key(), 1, Integer::sum));
    var jobs = new ArrayList<Job>();
    for (Found model : found) {
      jobs.add(
          model.problem() != null
              ? new Job.Broken(model.model(), null, model.problem())
              : names.inFolder(
                  model.model(),
                  folder.resolve(model.folder()),
                  uses.getOrDefault(model.key(), 0) > 1,
                  options));
    }
    return jobs;
  }

  /** A bucket has no folders, so a name there that is no model's is taken for a prefix. */
  private static boolean isFolder(String input) {
    return Bucket.isLocation(input)
        ? Locations.isBucketFolder(input) || !isModel(input)
        : !input.equals(Locations.STANDARD_STREAM) && Files.isDirectory(Path.of(input));
  }

  private static boolean isModel(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith(".scene.json")
        || Importer.extensions().stream().anyMatch(extension -> lower.endsWith("." + extension));
  }

  private static boolean isSkipped(String name) {
    return name.startsWith(".") || name.equals("__MACOSX");
  }

  /** Skips hidden entries, and links to folders, which could loop. */
  private static void search(Path folder, Path within, List<Found> found) {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      found.add(
          new Found(
              folder.toString(),
              within,
              new Problem(Reason.FILE_MISSING.name(), "the folder cannot be read")));
      return;
    }
    for (Path entry : entries) {
      String name = entry.getFileName().toString();
      if (isSkipped(name)) {
        continue;
      }
      if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        search(entry, within.resolve(entry.getFileName()), found);
      } else if (isModel(name) && !Files.isDirectory(entry)) {
        found.add(new Found(entry.toString(), within, null));
      }
    }
  }

  /** A listing that breaks off fails the command, since every shard must count the same models. */
  private static void list(String prefix, List<Found> found) {
    try (Bucket bucket = Bucket.open(prefix);
        Stream<String> keys = bucket.paths()) {
      found.addAll(
          keys.filter(Inputs::isModel)
              .filter(key -> Stream.of(key.split("/")).noneMatch(Inputs::isSkipped))
              .sorted()
              .map(key -> inBucket(prefix, key))
              .toList());
    } catch (Failure e) {
      throw new Failure(e.reason(), "cannot list " + prefix + ": " + e.getMessage(), e);
    }
  }

  private static Found inBucket(String prefix, String key) {
    try {
      // A key may start with a slash, and must not lead out of the output folder.
      Path folder = Path.of(key.replaceFirst("^/+", "")).getParent();
      return new Found(prefix + key, folder == null ? TOP : folder, null);
    } catch (InvalidPathException e) {
      return new Found(prefix + key, TOP, Problem.of(e));
    }
  }
}
