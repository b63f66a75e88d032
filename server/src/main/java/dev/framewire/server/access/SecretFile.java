package dev.framewire.server.access;

import dev.framewire.server.base.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a file that a flag names. Errors give the flag and the path, and none of the content. */
final class SecretFile {
  private SecretFile() {}

  static byte[] read(String flag, Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw Failure.invalid(flag, file, "a file that this user can read");
    }
  }
}
