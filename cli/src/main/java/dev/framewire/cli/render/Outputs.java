package dev.framewire.cli.render;

import dev.framewire.client.Format;
import dev.framewire.server.codec.encode.OutputFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where one job's frames go. A local file is written in place. A frame for a bucket or for standard
 * output goes to a temporary file first, so that only whole frames are passed on. One thread uses
 * it.
 */
final class Outputs {
  private final Buckets buckets;
  private final TemporaryFolder temporary;
  private @Nullable Path staging;

  Outputs(Buckets buckets, TemporaryFolder temporary) {
    this.buckets = buckets;
    this.temporary = temporary;
  }

  /** An empty local file is what a crashed machine leaves, and no picture. */
  boolean exists(Path output) {
    if (Locations.isInBucket(output)) {
      String url = Locations.text(output);
      return buckets.of(url).exists(Locations.key(url));
    }
    return isLocal(output) && Files.isRegularFile(output) && output.toFile().length() > 0;
  }

  /** The file to render the output into. */
  Path stage(Path output) {
    if (isLocal(output)) {
      return output;
    } else if (staging == null) {
      staging = temporary.newFile();
    }
    return staging;
  }

  /** Passes on the frame that was rendered into the output's {@link #stage}. */
  void publish(Path output, Format format) {
    if (Locations.isInBucket(output)) {
      String url = Locations.text(output);
      buckets
          .of(url)
          .write(
              Locations.key(url), stage(output), OutputFormat.valueOf(format.name()).mediaType());
    } else if (!isLocal(output)) {
      try {
        Files.copy(stage(output), System.out);
        if (System.out.checkError()) {
          throw new IOException("it is closed or full");
        }
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write to standard output: " + e.getMessage(), e);
      }
    }
  }

  private static boolean isLocal(Path output) {
    return !Locations.isInBucket(output) && !Locations.isStandardStream(output);
  }
}
