package dev.framewire.server.stream;

import static dev.framewire.server.TestServer.eventually;
import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.colourAt;
import static dev.framewire.server.stream.Pixels.colours;
import static dev.framewire.server.stream.Pixels.rendered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.Camera;
import dev.framewire.client.Environment;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.client.Quality;
import dev.framewire.client.Readback;
import dev.framewire.client.Receipt;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.SlowGpu;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A stream whose server stops, and starts again with nothing. */
class RestoreTest {
  private static final View VIEW = Squares.VIEW;

  private final Screen screen = new Screen();
  private final SlowGpu gpu = new SlowGpu(1, 1, true);
  private TestServer server = new TestServer(ServerOptions.standalone().driver(gpu));
  private final int port = server.server().port();
  private final FramewireClient client = server.builder().connect();

  @AfterEach
  void stop() throws Exception {
    client.close();
    server.close();
  }

  @Test
  void aLiveStreamRestoresItsSceneViewAndNodes() throws Exception {
    byte[] sky = TestModels.png(TestModels.noise(16, 8, 1));
    var options = StreamOptions.of(VIEW).withRestQuality(Quality.DRAFT);
    try (var stream = Squares.open(client).openStream(options, screen)) {
      stream.setView(
          VIEW.withVariant("blue").withEnvironment(Environment.of(sky)).withSkybox(true));
      stream.setCamera(Camera.orbit(10, 80, 6));
      stream.setNodeVisible("right", false);
      stream.play(50, false);
      StreamFrame before = screen.settled(stream.setNodeTransform("left", Squares.at(0, 0.3, 0)));

      // As on SIGTERM: a stream does not hold up the stop.
      server.server().stop(Duration.ofMinutes(5));
      restart();
      StreamFrame after = screen.first(frame -> frame.settled() && frame.index() > before.index());
      assertThat(after.command()).isEqualTo(before.command());
      assertThat(after.time()).isEqualTo(before.time());
      assertSame(after.bytes(), before.bytes());
      assertThat(screen.settled(stream.setNodeVisible("right", true)).bytes())
          .isNotEqualTo(before.bytes());
    }
  }

  @Test
  void aCaptureGoesOnFromTheFirstFrameThatItHasNotDelivered() throws Exception {
    Scene scene = Squares.open(client);
    try (var stream = scene.openStream(Rig.everyFrame(VIEW).withFrameRate(16), screen)) {
      stream.play(1, false);
      for (int i = 0; i < 12; i++) {
        Receipt draw = stream.draw();
        if (i == 4) {
          draw.await();
          gpu.holdPacks(true);
        }
      }
      eventually(() -> assertThat(gpu.pendingPacks()).isPositive());
      restart();
    }
    assertThat(screen.frames()).hasSize(12);
    for (StreamFrame frame : screen.frames()) {
      assertSame(frame.bytes(), rendered(scene, VIEW.withTime(frame.index() / 16.0)));
    }
  }

  @Test
  void lostResourcesAreReportedAndNoPictureIsDrawnWithoutThem() throws Exception {
    try (var stream = Squares.open(client).openStream(Rig.everyFrame(VIEW), screen)) {
      StreamTexture texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, 1, 1));
      stream.createLayer(texture, null, true).created().await();
      gpu.holdPacks(true);
      List<CompletableFuture<?>> underWay =
          List.of(stream.draw().toFuture(), stream.pixels().read(), texture.read());
      stream.setNodeVisible("right", false);
      restart();

      Class<?> lost = FramewireException.ResourcesLost.class;
      underWay.forEach(result -> assertThatThrownBy(result::join).cause().isInstanceOf(lost));
      assertThatThrownBy(stream::draw).isInstanceOf(lost);
      assertThatThrownBy(() -> texture.write(colours(0))).isInstanceOf(lost);
      texture.close();
      assertThat(screen.frames()).isEmpty();

      assertThat(colourAt(stream, Squares.LEFT, Squares.ROW)).isEqualTo(Squares.RED);
      assertThat(colourAt(stream, Squares.RIGHT, Squares.ROW)).isZero();
      assertSame(stream.createBuffer(4).read(0, 4), ByteBuffer.allocate(4));
    }
  }

  @Test
  void aCallbackMayMakeItsResourcesAgainWhenItHearsOfTheLoss() throws Exception {
    try (var stream = client.emptyScene().openStream(Rig.everyFrame(View.of(4, 4)))) {
      gpu.holdPacks(true);
      CompletableFuture<Readback> again =
          stream
              .createBuffer(4)
              .read(0, 4)
              .exceptionallyCompose(
                  loss -> {
                    assertThatThrownBy(stream::draw).isSameAs(loss.getCause());
                    return stream.createBuffer(8).read(0, 8);
                  });
      restart();
      assertSame(again, ByteBuffer.allocate(8));
    }
  }

  @Test
  void aStreamSurvivesALostContext() {
    try (var stream = Squares.open(client).openStream(Rig.everyFrame(VIEW))) {
      stream.setNodeVisible("right", false).await();
      gpu.reset();
      assertThat(colourAt(stream, Squares.RIGHT, Squares.ROW)).isZero();
      assertThat(colourAt(stream, Squares.LEFT, Squares.ROW)).isEqualTo(Squares.RED);
    }
  }

  @Test
  void withNoServerLeftTheStreamFails() {
    try (var stream = server.client().emptyScene().openStream(Rig.everyFrame(View.of(4, 4)))) {
      server.server().close();
      assertThatThrownBy(() -> stream.draw().await())
          .isInstanceOf(FramewireException.Unavailable.class);
    }
  }

  private void restart() throws Exception {
    CompletableFuture<?> closed = CompletableFuture.runAsync(server.server()::close);
    // Fences are held until the streams are gone, so that nothing more of them arrives.
    eventually(() -> assertThat(server.usage().streams()).isZero());
    gpu.holdPacks(false);
    closed.join();
    server = new TestServer(ServerOptions.standalone().ports(port, 0));
  }
}
