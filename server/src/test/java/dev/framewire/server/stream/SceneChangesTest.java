package dev.framewire.server.stream;

import static dev.framewire.server.TestServer.eventually;
import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.colourAt;
import static dev.framewire.server.stream.Pixels.rendered;
import static dev.framewire.server.stream.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.client.Camera;
import dev.framewire.client.Channel;
import dev.framewire.client.Environment;
import dev.framewire.client.FramewireException;
import dev.framewire.client.Hit;
import dev.framewire.client.Reason;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.TileFormat;
import dev.framewire.client.Vector3;
import dev.framewire.client.View;
import dev.framewire.server.TestModels;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every-frame streams, and the commands that change what a frame shows. */
class SceneChangesTest {
  private static final View VIEW = Squares.VIEW;

  private final Screen screen = new Screen();

  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @ParameterizedTest
  @CsvSource({"GL, DEFLATE", "ES, RAW", "GL_WITHOUT_STORAGE, RAW", "ES_WITHOUT_STORAGE, DEFLATE"})
  void eachDrawGivesOneFrameThatEqualsADirectRender(Rig rig, TileFormat format) {
    Scene scene = rig.squares();
    List<View> views = new ArrayList<>(View.turntable(12, View.of(203, 141)));
    // A resize, a variant, another channel, and back.
    views.addAll(
        List.of(
            VIEW,
            VIEW.withVariant("blue"),
            VIEW.withChannel(Channel.DEPTH),
            VIEW.withChannel(Channel.NORMAL),
            VIEW.withChannel(Channel.ID),
            VIEW.withSize(1, 1),
            VIEW.withSize(65, 129).withTime(0.5)));
    List<Long> draws = new ArrayList<>();
    try (var stream = scene.openStream(Rig.everyFrame(VIEW).withTileFormat(format), screen)) {
      for (View view : views) {
        stream.setView(view);
        draws.add(stream.draw().number());
      }
    }
    assertThat(screen.frames()).extracting(StreamFrame::command).isEqualTo(draws);
    for (StreamFrame frame : screen.frames()) {
      assertThat(frame.settled()).isTrue();
      assertSame(frame.bytes(), rendered(scene, views.get((int) frame.index())));
    }
  }

  @Test
  void onlyChangedTilesAreSent() {
    var options = Rig.everyFrame(VIEW).withTileFormat(TileFormat.RAW);
    try (var stream = Rig.GL.squares().openStream(options, screen)) {
      stream.draw();
      stream.draw();
      stream.setNodeVisible("right", false);
      stream.draw();
    }
    assertThat(screen.frames())
        .extracting(StreamFrame::transferredBytes)
        .containsExactly(4L * 128 * 64, 0L, 4L * 64 * 64);
  }

  @Test
  void laterFramesAreDrawnWhileAFenceIsPending() {
    try (var stream = Rig.GL.squares().openStream(Rig.everyFrame(VIEW), screen)) {
      Rig.GL.gpu().holdPacks(true);
      for (int i = 0; i < 30; i++) {
        stream.setView(VIEW.withBackground(i));
        stream.draw();
      }
      eventually(() -> assertThat(Rig.GL.gpu().pendingPacks()).isGreaterThanOrEqualTo(4));
      assertThat(screen.frames()).isEmpty();
      assertThat(Rig.GL.server().device().pack().leases()).isLessThan(12);
      Rig.GL.gpu().holdPacks(false);
    }
    assertThat(screen.frames())
        .hasSize(30)
        .allMatch(frame -> colourAt(frame, 127, 63) == (frame.index() << 8 | 0xFF));
  }

  @Test
  void nodesAreHiddenMovedAndRestored() {
    Scene scene = Rig.GL.squares();
    try (var stream = scene.openStream(Rig.everyFrame(VIEW))) {
      stream.setNodeVisible("left", false);
      assertThat(colourAt(stream, Squares.LEFT, Squares.ROW)).isZero();
      stream.setNodeVisible("0", true);
      stream.setNodeTransform("left", Squares.at(1, 0, 2));
      assertThat(colourAt(stream, Squares.LEFT, Squares.ROW)).isZero();
      assertThat(colourAt(stream, Squares.RIGHT, Squares.ROW)).isEqualTo(Squares.RED);
      stream.setNodeTransform("left");
      assertSame(stream.pixels().read(), rendered(scene, VIEW));
    }
  }

  @Test
  void aSceneWithNothingLeftToFitIsStillDrawn() {
    try (var stream = Rig.GL.squares().openStream(Rig.everyFrame(View.of(16, 16)), screen)) {
      stream.setNodeVisible("right", false);
      for (double value : new double[] {0, 1e-30, 1e30, -1e30}) {
        double[] matrix = new double[16];
        Arrays.fill(matrix, value);
        stream.setNodeTransform("left", matrix);
        stream.draw();
      }
      stream.setNodeVisible("left", false);
      assertSame(screen.showing(stream.draw()).bytes(), ByteBuffer.allocate(4 * 16 * 16));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GL", "ES"})
  void aPickGivesTheNodeAndThePoint(Rig rig) {
    try (var stream = rig.squares().openStream(Rig.everyFrame(VIEW))) {
      assertThat(stream.pick(0, 0).join()).isEmpty();
      assertThat(stream.pick(Squares.LEFT, Squares.ROW).join().orElseThrow().node()).hasValue(0);
      Hit hit = stream.pick(Squares.RIGHT + 8, Squares.ROW - 8).join().orElseThrow();
      assertThat(stream.info().nodes().get(hit.node().orElseThrow())).isEqualTo("right");
      assertPoint(hit, 1 + 8.5 / 32, 7.5 / 32, 0.5);

      stream.setView(View.of(101, 101).withCamera(Camera.orbit(40, 60, 7).withTarget(1.2, .1, .5)));
      assertPoint(stream.pick(50, 50).join().orElseThrow(), 1.2, 0.1, 0.5);
      stream.setNodeVisible("right", false);
      assertThat(stream.pick(50, 50).join()).isEmpty();
      assertRefused(Reason.OUT_OF_BOUNDS, stream.pick(101, 0));
      assertRefused(Reason.NEGATIVE_RANGE, stream.pick(0, -1));
    }
  }

  @Test
  void eachDrawMovesAnAnimationOnByOneInterval() {
    Scene scene = Rig.GL.squares();
    try (var stream = scene.openStream(Rig.everyFrame(VIEW).withFrameRate(4), screen)) {
      stream.play(1.5, true);
      IntStream.range(0, 4).forEach(i -> stream.draw());
      stream.play(-1, false);
      IntStream.range(0, 4).forEach(i -> stream.draw());
      stream.setView(VIEW.withTime(0.9));
      stream.draw();
    }
    assertThat(screen.frames())
        .extracting(frame -> frame.time().orElseThrow())
        .containsExactly(0.0, 0.375, 0.75, 0.125, 0.5, 0.25, 0.0, 0.0, 0.9);
    assertSame(screen.frames().get(2).bytes(), rendered(scene, VIEW.withTime(0.75)));
  }

  @Test
  void anEnvironmentTravelsWithItsView(@TempDir Path folder) throws IOException {
    Scene scene = Rig.GL.squares();
    try (var stream = scene.openStream(Rig.everyFrame(VIEW))) {
      for (int seed : new int[] {1, 2, 1}) {
        Path file =
            Files.write(
                folder.resolve(seed + ".png"), TestModels.png(TestModels.noise(16, 8, seed)));
        View lit = VIEW.withEnvironment(Environment.of(file)).withSkybox(true);
        stream.setView(lit);
        stream.setView(lit.withExposure(2));
        assertSame(stream.pixels().read(), rendered(scene, lit.withExposure(2)));
      }
      Path broken = Files.writeString(folder.resolve("broken.hdr"), "no image");
      assertRefused(
          Reason.INVALID_IMAGE, stream.setView(VIEW.withEnvironment(Environment.of(broken))));
      stream.setView(VIEW);
      assertSame(stream.pixels().read(), rendered(scene, VIEW));
    }
  }

  @Test
  void aRefusedChangeLeavesThePictureAlone() {
    Scene scene = Rig.GL.squares();
    try (var stream = scene.openStream(StreamOptions.of(VIEW.withBackground(0)))) {
      Reason invalid = Reason.INVALID_ARGUMENT;
      assertRefused(invalid, stream.setView(VIEW.withVariant("green")), "green", "blue");
      assertRefused(invalid, stream.setView(VIEW.withAnimation("hop")), "hop", "slide");
      assertRefused(invalid, stream.setView(VIEW.withExposure(Double.NaN)), "exposure");
      assertRefused(Reason.LIMIT_EXCEEDED, stream.setView(VIEW.withSize(9000, 9000)), "9000x9000");
      assertRefused(invalid, stream.setCamera(Camera.ofModel("other")), "other");
      assertRefused(invalid, stream.setCamera(Camera.orbit(0, 90, -1)), "radius");
      assertRefused(invalid, stream.setNodeVisible("middle", false), "middle");
      assertRefused(invalid, stream.setNodeTransform("left", 1, 2, 3), "16");
      assertRefused(invalid, stream.setNodeTransform("left", Squares.at(Double.NaN, 0, 0)));
      assertRefused(invalid, stream.setNodeTransform("2", new double[16]), "exact");
      assertRefused(invalid, stream.play(Double.POSITIVE_INFINITY, true), "speed");
      assertSame(stream.pixels().read(), rendered(scene, VIEW.withBackground(0)));
    }
  }

  @Test
  void aStreamThatCannotOpenSaysWhy() {
    Scene scene = Rig.GL.squares();
    StreamOptions options = StreamOptions.of(VIEW);
    assertThatThrownBy(() -> scene.openStream(options.withFrameRate(0)))
        .hasMessageContaining("frame_rate");
    assertThatThrownBy(() -> scene.openStream(options.withMinScale(2)))
        .hasMessageContaining("min_scale");
    assertThatThrownBy(() -> scene.openStream(StreamOptions.of(VIEW.withVariant("green"))))
        .isInstanceOf(FramewireException.InvalidInput.class)
        .hasMessageContaining("green");
  }

  private static void assertPoint(Hit hit, double x, double y, double z) {
    Vector3 point = hit.point();
    assertThat(new double[] {point.x(), point.y(), point.z()})
        .containsExactly(new double[] {x, y, z}, within(1e-3));
  }
}
