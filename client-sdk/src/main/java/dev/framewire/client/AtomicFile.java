package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A file that appears whole or not at all: it is written under a hidden name in its folder, and
 * then renamed. Closing it before {@link #commit} leaves nothing behind. One thread uses it.
 */
final class AtomicFile implements AutoCloseable {
  /** The JDK copies a heap buffer to a direct one of the same size, and keeps that. */
  private static final int MAX_WRITE = 1 << 20;

  private final Path name;
  private final Path target;
  private final Path temporary;
  private final FileChannel out;

  /** A device or a pipe, such as /dev/stdout, has to be written to and not replaced. */
  private final boolean special;

  /** Creates the folders that are missing. */
  AtomicFile(Path file) {
    name = file;
    try {
      if (Files.isDirectory(file)) {
        throw new IOException("it is a folder");
      }
      boolean regular = Files.isRegularFile(file);
      special = !regular && Files.exists(file);
      target = regular ? file.toRealPath() : file.toAbsolutePath();
      if (special) {
        temporary = Files.createTempFile("framewire-", ".part");
        out = FileChannel.open(temporary, StandardOpenOption.WRITE);
      } else {
        Path folder = requireNonNull(target.getParent());
        if (!Files.isDirectory(folder)) {
          Files.createDirectories(folder);
        }
        temporary =
            folder.resolve(
                ".framewire-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        out = FileChannel.open(temporary, StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW);
      }
    } catch (IOException e) {
      throw Errors.unwritable(file, e);
    }
  }

  /** Appends the remaining bytes, and does not move the buffer's position. */
  void write(ByteBuffer bytes) {
    try {
      for (int at = bytes.position(); at < bytes.limit(); ) {
        at += out.write(bytes.slice(at, Math.min(MAX_WRITE, bytes.limit() - at)));
      }
    } catch (IOException e) {
      throw Errors.unwritable(name, e);
    }
  }

  void commit() {
    try {
      out.close();
      if (special) {
        try (OutputStream device = Files.newOutputStream(target, StandardOpenOption.WRITE)) {
          Files.copy(temporary, device);
        }
      } else {
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw Errors.unwritable(name, e);
    }
  }

  @Override
  public void close() {
    try {
      out.close();
      Files.deleteIfExists(temporary);
    } catch (IOException e) {
      throw Errors.unwritable(name, e);
    }
  }
}
