package dev.framewire.server.codec.video;

import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The temporary files of one clip, in a folder that only the server's user can read. A clip is
 * spooled because its index, which is known last, goes first. One thread uses it.
 */
public final class ClipFolder implements AutoCloseable {
  static final String CLIP = "clip";

  private final Path path = Files.createTempDirectory("framewire-clip");
  private final Limits limits;

  public ClipFolder(Limits limits) throws IOException {
    this.limits = limits;
  }

  /** The clip itself. */
  public Path file() {
    return path.resolve(CLIP);
  }

  /** Returns the bytes of all the files, or throws if they are over the limit. */
  public long checkSize() {
    long bytes = files().stream().mapToLong(File::length).sum();
    limits.check(Limit.CLIP_BYTES, bytes, "the clip's bytes");
    return bytes;
  }

  Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    // A process that is being killed may still create its output, so a second try can be needed.
    for (int tries = 1; ; tries++) {
      for (File file : files()) {
        Files.deleteIfExists(file.toPath());
      }
      try {
        Files.deleteIfExists(path);
        return;
      } catch (DirectoryNotEmptyException e) {
        if (tries == 3) {
          throw e;
        }
      }
    }
  }

  private List<File> files() {
    File[] files = path.toFile().listFiles();
    return files == null ? List.of() : List.of(files);
  }
}
