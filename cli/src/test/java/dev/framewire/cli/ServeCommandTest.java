package dev.framewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import dev.framewire.cli.serve.EnvironmentDefaults;
import dev.framewire.cli.serve.LimitFlags;
import dev.framewire.cli.serve.ServeCommand;
import dev.framewire.client.Camera;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.client.View;
import dev.framewire.server.base.Limit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code framewire serve} as an operator runs it. */
class ServeCommandTest {
  @TempDir Path folder;

  @Test
  void variablesStandInForFlagsAndSigtermEndsItCleanly() throws Exception {
    Path tokens = Files.writeString(folder.resolve("tokens"), "sesame-7\n");
    Map<String, String> variables =
        Map.of(
            "FRAMEWIRE_TOKEN_FILE", tokens.toString(),
            "FRAMEWIRE_MAX_VIEWS", "7",
            "FRAMEWIRE_MAX_NODES", "8",
            "FRAMEWIRE_MAX_GPU_BYTES", "3Gi",
            "FRAMEWIRE_ALLOW_SHADERS", "1",
            "FRAMEWIRE_LOG_FORMAT", "json",
            "FRAMEWIRE_LOG_LEVEL", "debug");
    try (var server = new Served(folder, variables, "--max-nodes", "9").awaitReady();
        var client = FramewireClient.builder(server.address()).token("sesame-7").connect()) {
      assertThat(client.capabilities().limits())
          .containsEntry("max-views", 7L)
          .containsEntry("max-nodes", 9L)
          .containsEntry("max-gpu-bytes", 3L << 30);
      assertThat(client.capabilities().allowShaders()).isTrue();

      server.process().destroy();

      assertThat(server.process().waitFor()).isZero();
      assertThat(server.log())
          .contains("\"request_id\":", "SIGTERM", "stopped")
          .doesNotContain("sesame");
      assertThat(server.log().lines().filter(line -> !line.startsWith("WARNING")))
          .allMatch(line -> JsonParser.parseString(line).getAsJsonObject().has("level"));
    }
  }

  @Test
  void aSmallHeapRefusesBombsAndStillDrawsAHugePicture() throws Exception {
    try (var server = new Served(folder, Map.of("JAVA_TOOL_OPTIONS", "-Xmx64m")).awaitReady();
        var client = FramewireClient.connect(server.address())) {
      String quad = new String(Quads.coloured(0x3366CC), UTF_8);
      String hugeImage =
          "data:image/png;base64," + Base64.getEncoder().encodeToString(pngThatClaims(60_000));
      List<byte[]> bombs =
          List.of(
              Quads.textured(hugeImage),
              quad.replace(
                      "\"bufferView\":0,\"componentType\":5126,\"count\":4",
                      "\"componentType\":5126,\"count\":700000000")
                  .getBytes(UTF_8),
              zipThatClaims(0xF0000000));
      for (byte[] bomb : bombs) {
        assertThatThrownBy(() -> client.upload("bomb", bomb).render(View.thumbnail(8)))
            .isInstanceOf(FramewireException.LimitExceeded.class)
            .hasMessageContaining("--max-");
      }

      Path picture = folder.resolve("huge.png");
      client
          .upload("quad.gltf", quad.getBytes(UTF_8))
          .renderTo(View.thumbnail(16384).withCamera(Camera.view("front").withRadius(40)), picture);

      assertThat(ByteBuffer.wrap(Files.readAllBytes(picture)).getInt(16)).isEqualTo(16384);
      String peak =
          Files.readAllLines(Path.of("/proc/" + server.process().pid() + "/status")).stream()
              .filter(line -> line.startsWith("VmHWM"))
              .findFirst()
              .orElseThrow();
      assertThat(Long.parseLong(peak.replaceAll("\\D", ""))).as("KiB").isLessThan(1 << 20);
    }
  }

  @Test
  void aBrokenEglSaysWhatToInstall() throws Exception {
    try (var server =
        new Served(folder, Map.of("__EGL_VENDOR_LIBRARY_FILENAMES", "/nonexistent"))) {
      assertThat(server.process().waitFor()).isEqualTo(1);
      assertThat(server.log())
          .contains("libegl-mesa0", "__EGL_VENDOR_LIBRARY_FILENAMES")
          .doesNotContain("\tat ");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--bind=0.0.0.0, --allow-anonymous",
    "--port=70000, 0 to 65535",
    "--max-queue=0, --max-queue",
    "--max-views=3G, whole number",
    "--tls-key=k, --tls-cert",
    "--token-file=/nonexistent, --token-file",
    "--max-trianlges=1, --max-triangles"
  })
  void aWrongFlagIsWrongUsage(String flag, String words) {
    assertThat(Run.of("serve", flag).assertExits(2).err()).contains(words);
  }

  @ParameterizedTest
  @CsvSource({"7, 7", "2k, 2000", "512MiB, 536870912", "4Gi, 4294967296", "1 GB, 1000000000"})
  void sizesAreWrittenAsInKubernetes(String text, long bytes) {
    assertThat(LimitFlags.parse(text, Limit.Unit.BYTES)).isEqualTo(bytes);
  }

  @Test
  void theVariableThatKubernetesSetsForAServiceIsNoPort() {
    var variables = new EnvironmentDefaults(Map.of("FRAMEWIRE_PORT", "tcp://10.0.0.1:7411"));
    assertThat(variables.defaultValue(ServeCommand.create().findOption("port"))).isNull();
  }

  private static byte[] pngThatClaims(int side) {
    ByteBuffer png = ByteBuffer.wrap(Quads.png(0, 0)).putInt(16, side).putInt(20, side);
    var crc = new CRC32();
    crc.update(png.array(), 12, 17);
    return png.putInt(29, (int) crc.getValue()).array();
  }

  private static byte[] zipThatClaims(int size) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("model.stl"));
      zip.write(new byte[1 << 20]);
    }
    ByteBuffer file = ByteBuffer.wrap(bytes.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    int directory = file.getInt(file.limit() - 6);
    return file.putInt(directory + 24, size).array();
  }
}
