package dev.framewire.cli.render;

import dev.framewire.cli.console.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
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

    /** True for stills of a played animation, whose number only the server knows. */
    boolean isOpenEnded() {
      return options.isNumbered() && options.turntable() == 0;
    }

    /** The job's files. Of an open-ended job's, only the first is known. */
    List<Path> files() {
      return files(options.isNumbered() ? pictures() : 1);
    }

    /**
     * The output, or for numbered stills the output with {@code -000} and so on before its
     * extension.
     */
    List<Path> files(int count) {
      Path file = Path.of(output);
      if (!options.isNumbered() || Locations.isStandardStream(file)) {
        return Collections.nCopies(count, file);
      }
      String name = file.getFileName().toString();
      String stem = OutputNames.stem(name);
      int digits = Math.max(3, Integer.toString(count - 1).length());
      var files = new ArrayList<Path>();
      for (int i = 0; i < count; i++) {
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
