package dev.framewire.server.source;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder on disk. A symbolic link is followed only to a visible file inside it. */
final class FolderStore extends FileStore {
  private static final int TRIES = 3;

  private final Path folder;

  FolderStore(Path folder) {
    this.folder = folder;
  }

  @Override
  <T> @Nullable T read(String path, @Nullable String knownVersion, ContentReader<T> reader) {
    for (int tries = 1; ; tries++) {
      try {
        // The folder may itself be a link that a deployment swaps.
        Path root = folder.toRealPath();
        Path file = locate(root, path);
        return file == null || !Files.isRegularFile(file)
            ? null
            : readOnce(file, root.relativize(file).toString(), knownVersion, reader);
      } catch (IOException e) {
        if (tries == TRIES) {
          throw failed(e);
        }
      }
    }
  }

  @Override
  @Nullable List<String> list(String path) {
    try {
      Path found = locate(folder.toRealPath(), path);
      if (found == null || !Files.isDirectory(found) || !Files.isReadable(found)) {
        return List.of();
      }
      try (Stream<Path> entries = Files.list(found)) {
        List<String> names =
            entries.limit(MAX_LISTED + 1).map(entry -> entry.getFileName().toString()).toList();
        return names.size() > MAX_LISTED ? null : names;
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private static <T> T readOnce(
      Path file, String realPath, @Nullable String knownVersion, ContentReader<T> reader)
      throws IOException {
    String version = version(file);
    if (version.equals(knownVersion)) {
      return reader.read(new OpenFile(realPath, version, 0, null));
    }
    try (InputStream bytes = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
      T result = reader.read(new OpenFile(realPath, version, Files.size(file), bytes));
      if (!version.equals(version(file))) {
        throw new IOException("the file keeps changing");
      }
      return result;
    }
  }

  /** The inode and its change time catch a copy that keeps the size and the modification time. */
  private static String version(Path file) throws IOException {
    return new TreeMap<>(Files.readAttributes(file, "unix:size,lastModifiedTime,ctime,ino"))
        .toString();
  }

  private static @Nullable Path locate(Path root, String path) throws IOException {
    try {
      Path named = root.resolve(path);
      if (!Files.exists(named)) {
        return null;
      }
      Path real = named.toRealPath();
      return real.startsWith(root) && !SourcePath.isHidden(root.relativize(real).toString())
          ? real
          : null;
    } catch (InvalidPathException e) {
      return null;
    }
  }

  /** A file system's own message has the path, which is not the client's business. */
  private static Failure failed(IOException e) {
    String cause = e instanceof FileSystemException ? e.getClass().getSimpleName() : e.getMessage();
    return new Failure(Reason.SOURCE_FAILED, "the folder cannot be read: " + cause, e);
  }
}
