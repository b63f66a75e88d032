package dev.framewire.cli.render;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The temporary files of one job. The folder is made on first use. One thread uses it. */
final class TemporaryFolder implements AutoCloseable {
  private @Nullable Path folder;
  private int files;

  /** The name of a file that does not exist yet. */
  Path newFile() {
    try {
      if (folder == null) {
        folder = Files.createTempDirectory("framewire-");
      }
      return folder.resolve(Integer.toString(files++));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    if (folder != null) {
      for (int i = 0; i < files; i++) {
        folder.resolve(Integer.toString(i)).toFile().delete();
      }
      folder.toFile().delete();
    }
  }
}
