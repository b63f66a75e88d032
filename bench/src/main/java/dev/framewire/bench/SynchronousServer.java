package dev.framewire.bench;

import dev.framewire.server.FramewireServer;
import dev.framewire.server.Logging;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Driver;
import dev.framewire.server.gl.Fence;
import dev.framewire.server.gl.Gl;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The baseline of {@link Pipeline}: a server that waits for each frame's pixels, as ReadPixels does
 * without a buffer.
 */
public final class SynchronousServer implements Driver {
  private SynchronousServer() {}

  /** Serves until the process is ended. */
  public static void main(String[] args) throws InterruptedException {
    Logging.quiet();
    FramewireServer server =
        FramewireServer.start(
                ServerOptions.standalone().driver(new SynchronousServer()).framesInFlight(1))
            .awaitReady();
    System.err.println(
        "gRPC on 127.0.0.1:" + server.port() + ", HTTP on 127.0.0.1:" + server.httpPort());
    Thread.currentThread().join();
  }

  /** With this JVM's options, which are those of {@code serve}. */
  static ProcessBuilder command() {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    Collections.addAll(
        command, "-cp", System.getProperty("java.class.path"), SynchronousServer.class.getName());
    return new ProcessBuilder(command);
  }

  @Override
  public Fence packFence(Gl gl, Fence fence, Buffer written, long bytes) {
    gl.finish();
    return fence;
  }
}
