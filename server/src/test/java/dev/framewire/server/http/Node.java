package dev.framewire.server.http;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A finished run of Node.js in the checkout's root. */
record Node(int status, String output) {
  static Node run(Map<String, String> variables, String... arguments)
      throws IOException, InterruptedException {
    Path root = Path.of(System.getProperty("framewire.root"));
    assumeTrue(Files.isDirectory(root.resolve("node_modules")), "./framewire test installs these");
    Path log = Files.createTempFile("node", ".log");
    var builder = new ProcessBuilder("node").directory(root.toFile());
    builder.command().addAll(List.of(arguments));
    builder.environment().putAll(variables);
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      return new Node(process.waitFor(), Files.readString(log));
    } finally {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
      Files.delete(log);
    }
  }
}
