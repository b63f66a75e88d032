package dev.framewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.framewire.client.Capabilities;
import dev.framewire.client.Environment;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.client.Progress;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.access.Tls;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The SDK's public API against a real server. */
class SdkTest {
  private static final int LARGE = 300_000;

  private static FramewireServer server;
  private static FramewireClient client;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = FramewireServer.start(ServerOptions.embedded()).awaitReady();
    client = connect(server).connect();
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void filesTravelOnceAndProgressCountsThem() throws IOException {
    Path model = largeModel(0x102030);
    var progress = new ArrayList<Progress>();
    Quads.assertShows(
        client.open(model).withProgress(progress::add).render(Quads.VIEW).toImage(), 0x102030);
    long all = Files.size(model) + Files.size(folder.resolve("textures/skin.png"));
    assertThat(progress)
        .last()
        .extracting(
            Progress::bytesSent, Progress::bytesTotal, Progress::framesDone, Progress::framesTotal)
        .containsExactly(all, all, 1, 1);
    progress.clear();
    client.open(model).withProgress(progress::add).render(Quads.VIEW);
    assertThat(progress).allMatch(step -> step.bytesSent() <= model.toFile().length());
  }

  @Test
  void aSceneIsItsFilesAsTheyWereWhenItWasUploaded() throws IOException {
    Scene before = client.upload(largeModel(0xA00000));
    Scene after = client.upload(largeModel(0x00A000));
    Files.delete(folder.resolve("textures/skin.png"));
    Quads.assertShows(before.render(Quads.VIEW).toImage(), 0xA00000);
    Quads.assertShows(after.render(Quads.VIEW).toImage(), 0x00A000);
  }

  @Test
  void whatARestartedServerHasLostIsSentAgainUnlessItHasChanged() throws IOException {
    FramewireServer first = FramewireServer.start(ServerOptions.standalone());
    int port = first.port();
    try (FramewireClient own = connect(first).connect()) {
      Scene changed = own.upload(largeModel(0x0000A0));
      Scene touched = own.upload(largeModel(0xA0A000));
      Files.setLastModifiedTime(folder.resolve("textures/skin.png"), FileTime.fromMillis(0));
      first.close();
      try (FramewireServer second =
          FramewireServer.start(ServerOptions.standalone().ports(port, 0))) {
        Quads.assertShows(touched.render(Quads.VIEW).toImage(), 0xA0A000);
        assertThatThrownBy(() -> changed.render(Quads.VIEW))
            .isInstanceOf(FramewireException.InvalidInput.class)
            .hasMessageContaining("skin.png has changed");
      }
    }
  }

  @Test
  void modelsAndEnvironmentsMayComeFromMemory() {
    Scene scene =
        client.open(
            "dir/quad.gltf",
            Map.of(
                "dir/quad.gltf",
                Quads.textured("../skin.png"),
                "skin.png",
                Quads.png(0x336699, LARGE)));
    Quads.assertShows(
        scene.render(Quads.VIEW.withFormat(Format.WEBP).withFormatQuality(100)).toImage(),
        0x336699);
    View sky =
        Quads.VIEW.withEnvironment(Environment.of(Quads.png(0x996633, LARGE))).withSkybox(true);
    Quads.assertShows(client.emptyScene().render(sky.withFormat(Format.RAW)).toImage(), 0x996633);
  }

  @Test
  void uploadRefusesABadModelAndTheNextOneWorks() {
    assertThatThrownBy(() -> client.upload("a.glb", new byte[0]))
        .isInstanceOf(FramewireException.InvalidInput.class);
    assertThat(client.upload("a.gltf", Quads.coloured(0)).inspect().triangles()).isEqualTo(2);
  }

  @Test
  void manyThreadsShareOneClientAndOneScene() throws IOException {
    Scene scene = client.open(largeModel(0x507090));
    List<CompletableFuture<Frame>> frames =
        IntStream.range(0, 40)
            .mapToObj(i -> scene.renderAsync(Quads.VIEW.withSize(16 + i, 16)))
            .toList();
    for (int i = 0; i < frames.size(); i++) {
      assertThat(frames.get(i).join().width()).isEqualTo(16 + i);
      Quads.assertShows(frames.get(i).join().toImage(), 0x507090);
    }
  }

  @Test
  void aFramesCameraGivesTheSamePictureAgain() {
    Scene scene = client.upload("a.gltf", Quads.coloured(0x808080));
    Frame fitted = scene.render(View.thumbnail(33));
    assertThat(fitted.camera().radius()).isPresent();
    assertThat(scene.render(View.thumbnail(33).withCamera(fitted.camera())).bytes())
        .isEqualTo(fitted.bytes());
  }

  @Test
  void framesThatAreKeptStayIntact() {
    var frames = new ArrayList<Frame>();
    client
        .emptyScene()
        .render(
            backgrounds(8, 200, 200),
            frame -> {
              if (frame.index() % 2 == 0) {
                frames.add(frame);
              } else {
                frame.release();
                frame.release();
                assertThatThrownBy(frame::bytes).isInstanceOf(IllegalStateException.class);
              }
            });
    assertThat(frames)
        .extracting(frame -> frame.toImage().getRGB(199, 199) & 0xFFFFFF)
        .containsExactly(0, 2, 4, 6);
  }

  @Test
  void rawFramesThatAreReleasedStayOffTheHeap() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    List<View> views = backgrounds(20, 1920, 1080);
    client.emptyScene().render(views.subList(0, 2), Frame::release);
    long before = threads.getCurrentThreadAllocatedBytes();
    client.emptyScene().render(views, Frame::release);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(20L * 1920 * 1080 * 4 / 20);
  }

  @Test
  void capabilitiesListDevicesAndLimits() {
    Capabilities capabilities = client.capabilities();
    assertThat(capabilities.devices()).isNotEmpty();
    assertThat(capabilities.modelFormats()).contains("gltf");
    assertThat(capabilities.limits()).containsKey("max-views");
  }

  @Test
  void aWrongTokenIsRefusedAndNeverShown() {
    try (FramewireClient stranger = connect(server).token("guess").connect()) {
      assertThatThrownBy(stranger::capabilities)
          .isInstanceOf(FramewireException.AccessDenied.class)
          .hasMessageNotContaining("guess");
    }
    assertThatThrownBy(connect(server).token("se\ncret")::connect)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageNotContaining("cret");
  }

  @Test
  void mutualTlsNeedsTrustOnBothSides() throws Exception {
    Path certificate = folder.resolve("cert.pem");
    Path key = folder.resolve("key.pem");
    var openssl =
        new ArrayList<>(
            List.of(
                "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=DNS:localhost"
                    .split(" ")));
    openssl.addAll(List.of("-out", certificate.toString(), "-keyout", key.toString()));
    assertThat(new ProcessBuilder(openssl).start().waitFor()).isZero();
    try (var secure =
        FramewireServer.start(
            ServerOptions.standalone().tls(new Tls.Paths(certificate, key, certificate)))) {
      String named = "localhost:" + secure.port();
      String numbered = "127.0.0.1:" + secure.port();
      List<Object> inspect = List.of("inspect", largeModel(0), "--retry-timeout", 0);
      List<Object> trust = List.of("--tls-ca", certificate);
      List<Object> identity = List.of("--tls-cert", certificate, "--tls-key", key);
      // Each address of a list is checked against its own name, and not against the first.
      Run.of(inspect, "--server", "127.0.0.1:" + server.port() + "," + named, trust, identity)
          .assertExits(0);
      assertThat(Run.of(inspect, "--server", numbered, trust, identity).assertExits(1).err())
          .contains("subject alternative names");
      assertThat(Run.of(inspect, "--server", named, identity).assertExits(1).err())
          .contains("certification path");
      Run.of(inspect, "--server", named, trust).assertExits(1);
      assertThat(Run.of(inspect, "--server", numbered).assertExits(1).err()).contains("TLS");
    }
  }

  private static FramewireClient.Builder connect(FramewireServer to) {
    return FramewireClient.builder("127.0.0.1:" + to.port()).token(to.token());
  }

  private static List<View> backgrounds(int count, int width, int height) {
    return IntStream.range(0, count)
        .mapToObj(i -> View.of(width, height).withFormat(Format.RAW).withBackground(i))
        .toList();
  }

  /** A model with a texture that is too large to be kept in memory or sent unasked. */
  private Path largeModel(int rgb) throws IOException {
    Quads.write(folder.resolve("textures/skin.png"), Quads.png(rgb, LARGE + rgb % 251));
    return Quads.write(folder.resolve("model/quad.gltf"), Quads.textured("../textures/skin.png"));
  }
}
