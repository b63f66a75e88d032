package dev.framewire.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Format;
import dev.framewire.client.View;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The docs' example, which knows only the .proto files. */
class NodeClientTest {
  @TempDir Path folder;

  @Test
  void aStockClientUploadsAModelAndReceivesARawFrame() throws Exception {
    byte[] model = TestModels.poster(TestModels.noise(1200, 1000, 1));
    assertThat(model.length).as("over gRPC's message limit").isGreaterThan(4 << 20);
    try (var server = new TestServer()) {
      Node run = render(server, model);
      assertThat(run).isEqualTo(new Node(0, "1920x1080 RGBA\n"));
      View view = View.of(1920, 1080).withFormat(Format.RAW);
      assertThat(folder.resolve("frame"))
          .hasSize(1920 * 1080 * 4)
          .hasBinaryContent(server.client().upload("m.gltf", model).render(view).toByteArray());

      Node refused = render(server, new byte[] {1, 2, 3});
      assertThat(refused.status()).isEqualTo(1);
      assertThat(refused.output()).contains("INVALID_ARGUMENT");
      server.awaitIdle();
    }
  }

  private Node render(TestServer server, byte[] model) throws Exception {
    return Node.run(
        Map.of("FRAMEWIRE_TOKEN", server.server().token()),
        "examples/node/render.mjs",
        server.address(),
        Files.write(folder.resolve("m.gltf"), model).toString(),
        folder.resolve("frame").toString());
  }
}
