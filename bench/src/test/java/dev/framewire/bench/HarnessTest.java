package dev.framewire.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HarnessTest {
  @Test
  void aPercentileIsByNearestRank() {
    List<Double> values = IntStream.rangeClosed(1, 20).mapToObj(i -> 21.0 - i).toList();
    assertThat(Measure.percentile(values, 95)).isEqualTo(19);
    assertThat(Measure.median(List.of(3.0, 1.0, 2.0))).isEqualTo(2);
  }

  @Test
  void theResultLineHasTheDocumentedFields() {
    assertThat(new Result(3, "s", 2).json("a"))
        .isEqualTo("{\"name\":\"a\",\"value\":3.0,\"unit\":\"s\",\"baseline\":2.0,\"ratio\":1.5}");
  }

  @Test
  void generatedTerrainRendersThroughTheLinkAndAnEmptyPictureIsNoticed() throws IOException {
    try (var server = new LocalServer();
        var link = new SlowLink(server.port(), Duration.ofMillis(2), 1e9);
        FramewireClient client = link.connect()) {
      Scene terrain = client.upload("m.glb", Terrain.glb(4, 200, 16, 1)).withStrict(true);
      assertThat(terrain.inspect().triangles()).isEqualTo(800);
      Pictures.checkShowsModel("terrain", terrain.render(View.thumbnail(64)));
      Frame empty = client.emptyScene().render(View.thumbnail(64));
      assertThatThrownBy(() -> Pictures.checkShowsModel("it", empty))
          .hasMessage("it shows no model");
    }
  }
}
