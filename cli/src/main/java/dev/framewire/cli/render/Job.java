package dev.framewire.cli.render;

import dev.framewire.cli.console.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One model to render, and where its pictures go. */
public sealed interface Job {
  /** The model as the user named it, or null for a line that names none. */
  @Nullable String model();

  /** The output as the user named it, or as it was generated. */
  @Nullable String output();

  /** How many pictures the job stands for. */
  int pictures();

  /** A job that can run. Its options have a format. */
  record Ready(String model, String output, JobOptions options) implements Job {
    @Override
    public int pictures() {
      return Math.max(1, options.turntable());
    }

    /**
     * The output, or for a turntable the output with {@code -000} and so on before its extension.
     */
    List<Path> files() {
      Path file = Path.of(output);
      if (options.turntable() == 0) {
        return List.of(file);
      }
      String name = file.getFileName().toString();
      String stem = OutputNames.stem(name);
      int digits = Math.max(3, Integer.toString(pictures() - 1).length());
      var files = new ArrayList<Path>();
      for (int i = 0; i < pictures(); i++) {
        String number = Integer.toString(i);
        files.add(
            file.resolveSibling(
                stem
                    + "-"
                    + "0".repeat(digits - number.length())
                    + number
                    + name.substring(stem.length())));
      }
      return files;
    }
  }

  /** A job that failed as it was read. It keeps its place, so that shards and reports line up. */
  record Broken(@Nullable String model, @Nullable String output, Problem problem) implements Job {
    @Override
    public int pictures() {
      return 1;
    }
  }
}
