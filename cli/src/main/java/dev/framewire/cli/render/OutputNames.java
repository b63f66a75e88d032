package dev.framewire.cli.render;

import dev.framewire.client.Format;
import dev.framewire.internal.NameSearch;
import dev.framewire.internal.ViewOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Gives each job of one batch files of its own. The result depends only on the jobs and their
 * order, so a resumed batch and every shard of one choose the same names.
 */
final class OutputNames {
  /** Formats that keep no textures beside the model. */
  private static final Set<String> SELF_CONTAINED =
      Set.of(".glb", ".stl", ".3mf", ".zip", ".usdz", ".vrm", ".zae");

  private final Set<Path> taken = new HashSet<>();
  private final Set<String> generated = new HashSet<>();
  private final Map<Path, Path> realFolders = new HashMap<>();

  /** The file name without its extension. */
  static String stem(String name) {
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  /** As {@link #stem}, but {@code .scene.json} and {@code .obj.gz} are each one extension. */
  static String modelStem(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith(".scene.json") || lower.endsWith(".gz") ? stem(stem(name)) : stem(name);
  }

  /** The extension with its dot, in lower case, or "". */
  static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.substring(stem(name).length()).toLowerCase(Locale.ROOT);
  }

  /** True if the user means a folder by this output, whatever else is known. */
  static boolean isFolder(String output) {
    return output.endsWith("/")
        || Locations.isBucketFolder(output)
        || Files.isDirectory(Path.of(output));
  }

  /**
   * A job for one model and an output that the user chose, which may be a folder.
   *
   * @throws IllegalArgumentException if the output cannot be used
   */
  Job.Ready exact(String model, String output, JobOptions options) {
    Path file = JobOptions.path("output", output);
    if (output.equals(Locations.STANDARD_STREAM)) {
      return new Job.Ready(model, output, options.withFormat(options.view().format()));
    }
    boolean device = Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    boolean bare = extension(file).isEmpty() && !Files.exists(file);
    if (isFolder(output) || (bare && (options.format() == null || options.isNumbered()))) {
      return inFolder(model, file, false, options);
    }
    Format format = options.format() != null ? options.format() : Format.ofFile(file).orElse(null);
    if (format == null && !device && !extension(file).isEmpty()) {
      throw ViewOptions.invalid(
          "output",
          output,
          "a name that ends in .png, .jpg, .webp, .exr, .raw, .mp4, .webm or .gif, or else a format");
    }
    var job =
        new Job.Ready(model, output, options.withFormat(format == null ? Format.PNG : format));
    if (!device) {
      List<Path> files = identities(job);
      for (Path input : new Path[] {Path.of(model), options.environment()}) {
        if (input != null && files.contains(identity(input))) {
          throw ViewOptions.invalid("output", output, "a file that is not one of the job's inputs");
        }
      }
      if (!Collections.disjoint(taken, files)) {
        throw ViewOptions.invalid("output", output, "a file that no earlier job writes");
      }
      taken.addAll(files);
    }
    return job;
  }

  /**
   * A job whose output is named after its model.
   *
   * @param ambiguous true if another model has the same stem, so the name keeps the model's
   *     extension
   */
  Job.Ready inFolder(String model, Path folder, boolean ambiguous, JobOptions options) {
    Path source = Path.of(model);
    String name =
        model.equals(Locations.STANDARD_STREAM) ? "stdin" : String.valueOf(source.getFileName());
    Format format = options.format() == null ? Format.PNG : options.format();
    JobOptions complete = options.withFormat(format);
    // Beside chair.obj, chair.png is most likely its texture.
    boolean besideTextures =
        !SELF_CONTAINED.contains(extension(source))
            && identity(folder.resolve(name)).equals(identity(source));
    String stem = ambiguous || besideTextures ? name : modelStem(name);
    for (int copy = 1; ; copy++) {
      Path file = folder.resolve(stem + (copy == 1 ? "" : "-" + copy) + "." + format.extension());
      var job = new Job.Ready(model, Locations.text(file), complete);
      List<Path> files = identities(job);
      // The folder may be on a file system that ignores letter case.
      if (Collections.disjoint(taken, files) && generated.add(NameSearch.fold(file.toString()))) {
        taken.addAll(files);
        return job;
      }
    }
  }

  private List<Path> identities(Job.Ready job) {
    var files = new ArrayList<Path>();
    for (Path file : job.files()) {
      files.add(identity(file));
    }
    return files;
  }

  /** The canonical path of a file, which need not exist. */
  private Path identity(Path file) {
    Path absolute = file.toAbsolutePath();
    try {
      return absolute.toRealPath();
    } catch (IOException absent) {
      Path parent = absolute.getParent();
      if (parent == null) {
        return absolute;
      }
      Path folder = realFolders.get(parent);
      if (folder == null) {
        folder = identity(parent);
        realFolders.put(parent, folder);
      }
      return folder.resolve(absolute.getFileName()).normalize();
    }
  }
}
