package dev.framewire.cli.render;

import dev.framewire.cli.console.Problem;
import dev.framewire.client.Format;
import dev.framewire.client.Reason;
import dev.framewire.internal.NameSearch;
import dev.framewire.internal.ViewOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes jobs of the files and folders on the command line. */
final class Inputs {
  private static final Set<String> MODELS =
      Set.of(".glb", ".gltf", ".obj", ".stl", ".ply", ".fbx", ".dae", ".3mf", ".zip");

  /** A model, or a problem in its place, and the folder that its picture goes to. */
  private record Found(String model, Path folder, @Nullable Problem problem) {
    String key() {
      return NameSearch.fold(
          folder + "/" + OutputNames.stem(String.valueOf(Path.of(model).getFileName())));
    }
  }

  private Inputs() {}

  /**
   * The jobs, in the order of the inputs, and by path within a folder.
   *
   * @throws IllegalArgumentException if the output does not suit the inputs
   */
  static List<Job> jobs(List<String> inputs, String output, JobOptions options) {
    var names = new OutputNames();
    if (inputs.size() == 1 && !Files.isDirectory(JobOptions.path("input", inputs.get(0)))) {
      return List.of(names.exact(inputs.get(0), output, options));
    }
    Path folder = JobOptions.path("output", output);
    if (!Files.isDirectory(folder)
        && (Files.exists(folder) || (!output.endsWith("/") && Format.ofFile(folder).isPresent()))) {
      throw ViewOptions.invalid("output", output, "a folder, for more than one model");
    }
    var found = new ArrayList<Found>();
    for (String input : inputs) {
      Path path = JobOptions.path("input", input);
      int before = found.size();
      if (Files.isDirectory(path)) {
        search(path, folder, found);
      } else {
        found.add(new Found(input, folder, null));
      }
      if (found.size() == before) {
        found.add(new Found(input, folder, Problem.invalid("the folder holds no model")));
      }
    }
    var uses = new HashMap<String, Integer>();
    found.forEach(model -> uses.merge(model.key(), 1, Integer::sum));
    var jobs = new ArrayList<Job>();
    for (Found model : found) {
      jobs.add(
          model.problem() != null
              ? new Job.Broken(model.model(), null, model.problem())
              : names.inFolder(
                  model.model(), model.folder(), uses.getOrDefault(model.key(), 0) > 1, options));
    }
    return jobs;
  }

  /** Skips hidden entries, and links to folders, which could loop. */
  private static void search(Path folder, Path output, List<Found> found) {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      found.add(
          new Found(
              folder.toString(),
              output,
              new Problem(Reason.FILE_MISSING.name(), "the folder cannot be read")));
      return;
    }
    for (Path entry : entries) {
      String name = entry.getFileName().toString();
      if (name.startsWith(".") || name.equals("__MACOSX")) {
        continue;
      }
      if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        search(entry, output.resolve(entry.getFileName()), found);
      } else if (MODELS.contains(OutputNames.extension(entry)) && !Files.isDirectory(entry)) {
        found.add(new Found(entry.toString(), output, null));
      }
    }
  }
}
