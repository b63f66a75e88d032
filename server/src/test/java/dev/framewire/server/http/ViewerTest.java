package dev.framewire.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestServer;
import dev.framewire.server.source.FakeBucket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the viewer's tests, which are in {@code src/test/js}. */
@Tag("slow")
class ViewerTest {
  @Test
  void itsPartsWork() throws Exception {
    assertPasses("parts.test.mjs", Map.of());
  }

  @Test
  void itWorksInChromium(@TempDir Path folder) throws Exception {
    Path tokens = Files.writeString(folder.resolve("tokens"), "s3cr,et/+=~\n");
    try (var open = new TestServer(ServerOptions.standalone());
        var locked = new TestServer(ServerOptions.standalone().tokenFile(tokens))) {
      assertPasses(
          "viewer.test.mjs",
          Map.of(
              "OPEN_PORT", String.valueOf(open.server().httpPort()),
              "LOCKED_PORT", String.valueOf(locked.server().httpPort()),
              "TOKEN", Files.readString(tokens).strip(),
              "SCRATCH", folder.toString()));
      open.awaitIdle();
      locked.awaitIdle();
    }
  }

  @Test
  void itWorksInAnotherSitesPage(@TempDir Path folder) throws Exception {
    ServerOptions options =
        ServerOptions.standalone()
            .source("shop", FakeBucket.LOCATION)
            .urlKeyFile(Files.writeString(folder.resolve("keys"), "key\n"))
            .allowOrigin("http://shop.localhost")
            .allowOrigin("http://shop.example");
    try (var bucket = new FakeBucket();
        var server = new TestServer(options)) {
      String port = String.valueOf(server.server().httpPort());
      assertPasses(
          "embed.test.mjs", Map.of("PORT", port, "KEY", "key", "UPLOAD_URL", bucket.uploadUrl()));
      server.awaitIdle();
    }
  }

  private static void assertPasses(String file, Map<String, String> variables) throws Exception {
    Node run = Node.run(variables, "server/src/test/js/" + file);
    assertThat(run.status()).as(run.output()).isZero();
  }
}
