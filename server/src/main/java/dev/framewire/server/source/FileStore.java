package dev.framewire.server.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a source's files lie. Thread-safe. Its methods block, and throw {@link Failure}. */
abstract class FileStore implements AutoCloseable {
  /**
   * A listing only serves to forgive wrong letter case, which is not worth more in a vast folder.
   */
  static final int MAX_LISTED = 2000;

  /**
   * An open file.
   *
   * @param realPath its path in the store once links are followed
   * @param version changes whenever the content does
   * @param bytes null if the version is the one that the caller knows
   */
  record OpenFile(String realPath, String version, long size, @Nullable InputStream bytes) {}

  /** Reads an open file. After an {@link IOException} it may be called again, from the start. */
  interface ContentReader<T> {
    T read(OpenFile file) throws IOException;
  }

  /** The reader's result, or null if there is no such file. */
  abstract <T> @Nullable T read(
      String path, @Nullable String knownVersion, ContentReader<T> reader);

  /**
   * The names of the files and folders in a folder, or null if there are too many.
   *
   * @param folder empty, or ends with a slash
   */
  abstract @Nullable List<String> list(String folder);

  @Override
  public void close() {}
}
