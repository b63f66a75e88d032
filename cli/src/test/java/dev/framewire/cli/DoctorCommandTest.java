package dev.framewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.ServerOptions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoctorCommandTest {
  @ParameterizedTest
  @ValueSource(strings = {"gl", "es"})
  void allTenPathsWork(String api) {
    JsonObject report = Run.of("doctor", "--json", "--gl-api", api).assertExits(0).json().get(0);
    assertThat(report.get("devices").toString()).contains("\"gl_api\":\"" + api + "\"");
    assertThat(report.getAsJsonObject("video_encoders").get("mp4").getAsString()).contains("264");
    assertThat(named(report, "ok"))
        .containsExactly(
            "texture-upload",
            "texture-subimage",
            "compressed-upload",
            "async-readback",
            "banded-readback",
            "texture-readback",
            "draw-pixels",
            "buffer-copy",
            "render-to-vertex-array",
            "bounds-checks");
  }

  @Test
  void aCheckThatTheServerForbidsIsSkippedAndNotOk() {
    try (var server = FramewireServer.start(ServerOptions.standalone()).awaitReady()) {
      JsonObject report =
          Run.of("doctor", "--json", "--server", "127.0.0.1:" + server.port()).json().get(0);
      assertThat(named(report, "skipped")).containsExactly("render-to-vertex-array");
      assertThat(named(report, "ok")).hasSize(9);
      assertThat(report.toString()).contains("--allow-shaders");
    }
  }

  private static List<String> named(JsonObject report, String flag) {
    return report.getAsJsonArray("checks").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(check -> check.get(flag).getAsBoolean())
        .map(check -> check.get("name").getAsString())
        .toList();
  }
}
