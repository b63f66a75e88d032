package dev.framewire.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code framewire serve} in a process of its own, whose memory and CPU time are its alone. */
final class ServerProcess implements AutoCloseable {
  private static final Pattern READY = Pattern.compile("gRPC on (\\S+:[0-9]+)");

  private final Process process;
  private final String address;

  ServerProcess(Site site) throws IOException, InterruptedException {
    Path log = Files.createTempFile(site.scratch(), "server", ".log");
    process =
        site.framewire("serve", "--port", "0", "--http-port", "0")
            .redirectError(log.toFile())
            .start();
    Matcher ready = READY.matcher("");
    while (!ready.reset(Files.readString(log)).find()) {
      Spoiled.unless(process.isAlive(), "the server has not started: " + Files.readString(log));
      Thread.sleep(50);
    }
    address = ready.group(1);
  }

  String address() {
    return address;
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
