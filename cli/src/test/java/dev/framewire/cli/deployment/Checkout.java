package dev.framewire.cli.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The project's files, and the tools that scripts/check-deployment.sh has put beside them. */
final class Checkout {
  static final Path ROOT = Path.of(System.getProperty("framewire.root"));

  private Checkout() {}

  static String read(String file) throws IOException {
    return Files.readString(ROOT.resolve(file));
  }

  /** The folder with {@code kubectl}, {@code prometheus} and the unpacked {@code framewire/}. */
  static Path tools() {
    return Path.of(
        requireNonNull(System.getProperty("framewire.tools"), "run scripts/check-deployment.sh"));
  }

  /** The output of a command that must succeed. */
  static String run(String... command) throws IOException {
    Process process =
        new ProcessBuilder(command).directory(ROOT.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isZero();
    return output;
  }
}
