package dev.framewire.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Lets a command's embedded server map the large files that the SDK in the same process has hashed,
 * in place of receiving, hashing and storing a copy. It holds nothing unless a command has turned
 * it on, so a server that runs alone never opens a file through it. Thread-safe.
 */
public final class LocalFiles {
  /**
   * A copy of a smaller file costs little, and is safe from a program that rewrites the original.
   */
  private static final long MIN_BYTES = 8 << 20;

  private static final Map<String, Entry> BY_DIGEST = new ConcurrentHashMap<>();
  private static volatile boolean enabled;

  private record Entry(Path file, FileTime modified) {}

  private LocalFiles() {}

  /** Only for a process whose server has no client but the process itself. */
  public static void enable(boolean on) {
    enabled = on;
    BY_DIGEST.clear();
  }

  /** Notes a file that has just been hashed, with the time that it had before that. */
  public static void add(String sha256, long size, Path file, FileTime modified) {
    if (enabled && size >= MIN_BYTES && size <= Integer.MAX_VALUE) {
      BY_DIGEST.put(sha256, new Entry(file, modified));
    }
  }

  /** The content, or null if the file is unknown or has changed, and so must be uploaded. */
  public static @Nullable ByteBuffer map(String sha256, long size) {
    Entry entry = BY_DIGEST.get(sha256);
    if (entry == null) {
      return null;
    }
    try (FileChannel in = FileChannel.open(entry.file())) {
      boolean same =
          in.size() == size && Files.getLastModifiedTime(entry.file()).equals(entry.modified());
      return same ? in.map(FileChannel.MapMode.READ_ONLY, 0, size) : null;
    } catch (IOException e) {
      return null;
    }
  }
}
