package dev.framewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Quality;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.TileFormat;
import dev.framewire.client.VideoPacket;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.ServerOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Inputs and outputs other than a local picture: pipes, sources, links, clips and video packets.
 */
class PipesAndClipsTest {
  private static final String ODD_NAME = "shop/caf\u00e9 & co/a+b 100%.gltf";

  @TempDir static Path shared;
  private static FramewireServer server;
  private static List<String> remote;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    Quads.write(shared.resolve(ODD_NAME), Quads.textured("skin.png"));
    Quads.write(shared.resolve(ODD_NAME).resolveSibling("skin.png"), Quads.png(0x2060A0, 0));
    Files.writeString(
        shared.resolve("keys"),
        "\uFEFF\r\nthe first key, which is long enough to be one\r\nthe second key, which is long enough as well\n");
    server =
        FramewireServer.start(
                ServerOptions.standalone()
                    .source("shop", shared.resolve("shop").toString())
                    .urlKeyFile(shared.resolve("keys")))
            .awaitReady();
    remote = List.of("--server", "127.0.0.1:" + server.port());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void aDashReadsStandardInputAndWritesStandardOutput() throws IOException {
    InputStream in = System.in;
    PrintStream out = System.out;
    var written = new ByteArrayOutputStream();
    System.setIn(new ByteArrayInputStream(Quads.coloured(0xA04080)));
    System.setOut(new PrintStream(written, true, UTF_8));
    try {
      Run.of("render", "-", "-o", "-", remote, Quads.FLAGS).assertExits(0);
    } finally {
      System.setIn(in);
      System.setOut(out);
    }

    Quads.assertShows(ImageIO.read(new ByteArrayInputStream(written.toByteArray())), 0xA04080);
    assertThat(Path.of("-")).doesNotExist();
  }

  @Test
  void aNameThatIsNoLocalFileIsLookedForInTheServersSources() throws IOException {
    render(ODD_NAME, "-o", folder).assertExits(0);
    Quads.assertShows(folder.resolve("a+b 100%.png"), 0x2060A0);

    Run absent = render("models/absent.glb", "-o", folder).assertExits(1);
    assertThat(absent.field("reason")).containsExactly("FILE_MISSING");
    assertThat(absent.err()).contains("models/absent.glb: no such file here, and the server says");
  }

  @Test
  void theServerTakesASignedLinkUntilItIsAlteredOrExpired() throws Exception {
    List<Object> sign =
        List.of(
            "sign",
            ODD_NAME,
            "--url-key-file",
            shared.resolve("keys"),
            "--base-url",
            "http://127.0.0.1:" + server.httpPort() + "/");
    String link =
        Run.of(sign, Quads.FLAGS, "--background", "#fff", "--shadow").assertExits(0).out().strip();

    Quads.assertShows(ImageIO.read(new ByteArrayInputStream(get(link).body())), 0x2060A0);
    assertThat(get(link.replace("32x24", "32x25")).statusCode()).isEqualTo(403);
    assertThat(get(Run.of(sign, "--expires", 1_500_000_000).out().strip()).statusCode())
        .isEqualTo(403);
    assertThat(new String(get(Run.of(sign, "--inspect").out().strip()).body(), UTF_8))
        .contains("\"triangles\":2");
  }

  @Test
  void theHttpPortIsNamedForWhatItIs() {
    assertThat(
            Run.of(
                    "inspect",
                    ODD_NAME,
                    "--server",
                    "127.0.0.1:" + server.httpPort(),
                    "--retry-timeout",
                    0)
                .assertExits(1)
                .err())
        .contains("gRPC port")
        .doesNotContainIgnoringCase("hex");
  }

  @Test
  void foldersHoldScenesAndAJobLineMayMoveTheirObjectsBeforeAReportedCamera() throws IOException {
    Quads.write(folder.resolve("in/a.gltf"), Quads.coloured(0x804020));
    Files.writeString(folder.resolve("in/other.json"), "{}");
    Path scene =
        Files.writeString(
            folder.resolve("in/room.scene.json"),
            """
        {"framewire_scene": 1, "objects": [{"name": "wall", "model": "a.gltf"}]}""");

    Run all =
        Run.of("inspect", folder.resolve("in"), folder.resolve("absent.glb"), "--json", remote)
            .assertExits(1);
    assertThat(all.field("format")).containsExactly("gltf", "scene", "null");
    assertThat(all.field("objects").get(1)).contains("\"name\":\"wall\"");
    JsonObject line =
        render(folder.resolve("in"), "-o", folder)
            .assertExits(0)
            .json()
            .get(1)
            .getAsJsonObject("camera");
    Quads.assertShows(folder.resolve("room.png"), 0x804020);

    line.addProperty("model", scene.toString());
    line.add(
        "objects", JsonParser.parseString("[{name: wall, materials: {'*': {color: '#204080'}}}]"));
    Run again =
        render(
                "--jobs",
                Files.writeString(folder.resolve("jobs"), line.toString()),
                "-o",
                folder.resolve("again"))
            .assertExits(0);
    Quads.assertShows(folder.resolve("again/room.png"), 0x204080);
    assertThat(again.json().get(0).getAsJsonObject("camera").get("intrinsics"))
        .isEqualTo(line.get("intrinsics"));
  }

  @Test
  void theOutputsNameChoosesBetweenAClipAndStills() throws IOException {
    Path model = Quads.write(folder.resolve("a.gltf"), Quads.moving(0x40A060));

    render(model, "-o", folder.resolve("out/t.gif"), "--turntable", 5).assertExits(0);
    render(model, "-o", folder.resolve("out/t.webp"), "--turntable", 2).assertExits(0);
    render(model, "-o", folder.resolve("out"), "--play", "--fps", 4, "--format", "animated-webp")
        .assertExits(0);
    Run played =
        render(model, "-o", folder.resolve("out/p.png"), "--play", "--fps", 3).assertExits(0);

    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder(
            "t.gif", "t-000.webp", "t-001.webp", "a.webp", "p-000.png", "p-001.png", "p-002.png");
    assertThat(played.json().get(0).getAsJsonArray("outputs")).hasSize(3);
    assertThat(new String(Files.readAllBytes(folder.resolve("out/a.webp")), UTF_8))
        .contains("ANIM");
    try (var file = ImageIO.createImageInputStream(folder.resolve("out/t.gif").toFile())) {
      ImageReader gif = ImageIO.getImageReaders(file).next();
      gif.setInput(file);
      assertThat(gif.getNumImages(true)).isEqualTo(5);
    }
  }

  @Test
  void aStreamHandsOutH264InMotionAndEndsInPixels() {
    var frames = new CopyOnWriteArrayList<StreamFrame>();
    var options =
        StreamOptions.of(Quads.VIEW.withSize(64, 64))
            .withTileFormat(TileFormat.H264)
            .withRestQuality(Quality.STANDARD);
    try (var client = FramewireClient.connect(remote.get(1));
        RenderStream stream =
            client.upload("a.gltf", Quads.moving(0x40A060)).openStream(options, frames::add)) {
      assertThat(client.capabilities().videoEncoders()).containsKey("h264");
      stream.play(1, true);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> frames.stream().anyMatch(frame -> frame.packet().isPresent()));
      long paused = stream.play(0, true).number();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  frames.stream().anyMatch(frame -> frame.settled() && frame.command() >= paused));

      StreamFrame moving =
          frames.stream().filter(frame -> frame.packet().isPresent()).findFirst().orElseThrow();
      VideoPacket first = moving.packet().orElseThrow();
      assertThat(first.keyFrame()).isTrue();
      assertThat(first.codec()).startsWith("avc1.");
      assertThat(first.bytes().getInt()).as("Annex B's start code").isOne();
      assertThatThrownBy(moving::bytes).isInstanceOf(IllegalStateException.class);
      assertThat(frames.get(frames.size() - 1).bytes())
          .isEqualTo(stream.pixels().read().join().bytes());
    }
  }

  private static Run render(Object... arguments) {
    return Run.of("render", "--json", remote, Quads.FLAGS, List.of(arguments));
  }

  private static HttpResponse<byte[]> get(String url) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(url)).build(),
            HttpResponse.BodyHandlers.ofByteArray());
  }
}
