package dev.framewire.server.stream;

import static dev.framewire.server.TestServer.eventually;
import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.bytesOf;
import static dev.framewire.server.stream.Pixels.colourAt;
import static dev.framewire.server.stream.Pixels.colours;
import static dev.framewire.server.stream.Pixels.noise;
import static dev.framewire.server.stream.Pixels.rendered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.Camera;
import dev.framewire.client.Quality;
import dev.framewire.client.Receipt;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.TileFormat;
import dev.framewire.client.View;
import dev.framewire.server.RawRender;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.SlowGpu;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.Limit;
import dev.framewire.v1.Command;
import dev.framewire.v1.OpenStreamResponse;
import dev.framewire.v1.StreamFrameStart;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Newest-only streams: what is drawn, when, and how it comes to rest. */
class LiveDeliveryTest {
  private static final View LIT =
      View.of(200, 150).withBackground(0x203040).withCamera(Camera.orbit(20, 80));

  private final Screen screen = new Screen();

  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @ParameterizedTest
  @CsvSource({"GL, JPEG", "ES, WEBP", "GL_WITHOUT_STORAGE, DEFLATE", "ES_WITHOUT_STORAGE, RAW"})
  void aPictureAtRestEndsAsADirectRenderByteForByte(Rig rig, TileFormat format) {
    Scene scene = rig.squares();
    try (var stream = scene.openStream(StreamOptions.of(LIT).withTileFormat(format), screen)) {
      for (int theta = 0; theta < 30; theta += 5) {
        screen.showing(stream.setCamera(Camera.orbit(theta, 80)));
      }
      Camera last = Camera.orbit(-40, 60);
      Receipt moved = stream.setCamera(last);
      assertThat(screen.showing(moved).quality()).isNotEqualTo(Quality.BEST);
      StreamFrame settled = screen.settled(moved);
      assertThat(settled.quality()).isEqualTo(Quality.BEST);
      assertSame(settled.bytes(), rendered(scene, LIT.withCamera(last).withQuality(Quality.BEST)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"JPEG", "WEBP"})
  void lossyTilesAreCloseToThePicture(TileFormat format) {
    Scene scene = Rig.GL.squares();
    View view = format == TileFormat.JPEG ? LIT : LIT.withTransparentBackground();
    try (var stream = scene.openStream(StreamOptions.of(view).withTileFormat(format), screen)) {
      StreamFrame first = screen.first(frame -> true);
      ByteBuffer exact = bytesOf(stream.pixels().read());
      ByteBuffer lossy = first.bytes();
      // The colour of a transparent pixel means nothing.
      double error =
          IntStream.range(0, exact.limit())
              .filter(i -> i % 4 == 3 || exact.get(i | 3) != 0)
              .map(i -> Math.abs((exact.get(i) & 0xFF) - (lossy.get(i) & 0xFF)))
              .average()
              .orElseThrow();
      assertThat(error).isStrictlyBetween(0.0, 3.0);
      assertThat(first.settled()).isFalse();
      assertThat(first.transferredBytes()).isLessThan(exact.limit() / 20);
      assertThat(first.toImage().getRGB(0, 0) >>> 24).isEqualTo(exact.get(3) & 0xFF);
    }
  }

  @Test
  void aStillViewCostsNoDrawingAndNoBytes() throws Exception {
    try (var stream = Rig.GL.squares().openStream(quick(Squares.VIEW), screen)) {
      StreamFrame settled = screen.first(StreamFrame::settled);
      int reads = Rig.GL.gpu().packs();
      // Neither a resource that no frame shows nor time disturbs it.
      stream.createBuffer(16).write(0, noise(16, 1)).await();
      Thread.sleep(400);
      assertThat(screen.frames()).last().isSameAs(settled);

      for (Receipt idle : List.of(stream.draw(), stream.setView(Squares.VIEW))) {
        StreamFrame again = screen.showing(idle);
        assertThat(again.transferredBytes()).isZero();
        assertThat(again.settled()).isTrue();
        assertSame(again.bytes(), settled.bytes());
      }
      assertThat(Rig.GL.gpu().packs()).isEqualTo(reads);
    }
  }

  @Test
  void anInputInterruptsARefinement() {
    // Far more than the test's time, if it ran to its end.
    View vast = LIT.withSize(3000, 3000).withShadow(true);
    try (var stream = Rig.GL.squares().openStream(StreamOptions.of(vast), screen)) {
      screen.first(frame -> frame.quality() == Quality.BEST);
      Receipt small = stream.setView(LIT.withSize(20, 10));
      assertThat(screen.showing(small).viewWidth()).isEqualTo(20);
      assertThat(screen.frames()).noneMatch(frame -> frame.settled() && frame.width() == 3000);
    }
  }

  @Test
  void aClientThatDoesNotAcknowledgeGetsFewFramesAndThenTheNewest() throws Exception {
    try (var stream = new RawStream(Rig.GL.server(), RawStream.start(64, 64).setFrameRate(240))) {
      int frames = 0;
      long last = 0;
      for (int i = 0; i < 60; i++) {
        last = stream.send(Command.newBuilder().setSetView(RawRender.raw(64, 64).setBackground(i)));
        frames += stream.through(last).stream().filter(OpenStreamResponse::hasFrameStart).count();
        Thread.sleep(3);
      }
      assertThat(frames).isLessThanOrEqualTo(2);
      for (; frames < 2; frames++) {
        stream.nextFrame();
      }
      stream.acknowledge(frames);
      StreamFrameStart next = stream.nextFrame();
      assertThat(next.getIndex()).isEqualTo(2);
      assertThat(next.getCommand()).isEqualTo(last);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GL", "ES_WITHOUT_STORAGE"})
  void aFrameShowsExactlyTheCommandThatItNames(Rig rig) throws Exception {
    Map<Long, Integer> colours = new HashMap<>();
    try (var stream = rig.client().emptyScene().openStream(quick(View.of(8, 8)), screen)) {
      StreamTexture texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, 1, 1));
      stream.createLayer(texture, null, true);
      Receipt last = stream.draw();
      for (int i = 1; i <= 300; i++) {
        int colour = i << 8 | 0xFF;
        last = texture.write(colours(colour));
        colours.put(last.number(), colour);
        if (i % 30 == 0) {
          screen.showing(last);
        }
      }
      screen.settled(last);
    }
    assertThat(screen.frames())
        .hasSizeLessThan(300)
        .isSortedAccordingTo(Comparator.comparing(StreamFrame::command))
        .filteredOn(frame -> colours.containsKey(frame.command()))
        .hasSizeGreaterThanOrEqualTo(10)
        .allSatisfy(
            frame -> assertThat(colourAt(frame, 0, 0)).isEqualTo(colours.get(frame.command())));
  }

  @Test
  void changesThatAreMadeTogetherShowTogether() {
    try (var stream = Rig.GL.squares().openStream(quick(Squares.VIEW), screen)) {
      for (int i = 0; i < 10; i++) {
        boolean visible = i % 2 == 1;
        stream.together(
            () -> {
              stream.setNodeVisible("left", visible).await();
              stream.pick(0, 0).join();
              stream.setNodeVisible("right", visible);
            });
        assertThat(colourAt(screen.showing(stream.draw()), Squares.LEFT, Squares.ROW))
            .isEqualTo(visible ? Squares.RED : 0);
      }
    }
    assertThat(screen.frames())
        .allMatch(
            frame ->
                (colourAt(frame, Squares.LEFT, Squares.ROW) == 0)
                    == (colourAt(frame, Squares.RIGHT, Squares.ROW) == 0));
  }

  @Test
  void playbackFollowsTheClockAndRestsAtTheEnd() {
    Scene scene = Rig.GL.squares();
    try (var stream = scene.openStream(quick(Squares.VIEW), screen)) {
      StreamFrame end = screen.settled(stream.play(4, false));
      assertThat(end.time()).hasValue(1);
      assertSame(end.bytes(), rendered(scene, Squares.VIEW.withTime(1)));

      Receipt looping = stream.play(-0.37, true);
      StreamFrame first = screen.showing(looping);
      // At the end the squares touch, and a moving frame smooths that edge where a still does not.
      StreamFrame later =
          screen.first(
              frame -> frame.index() >= first.index() + 5 && frame.time().orElseThrow() < 0.9);
      assertThat(later.settled()).isFalse();
      assertThat(later.time()).isNotEqualTo(first.time());
      assertSame(later.bytes(), rendered(scene, Squares.VIEW.withTime(later.time().orElseThrow())));
      screen.settled(stream.play(0, false));
    }
  }

  @Test
  void aPictureShrinksOnASlowDeviceAndIsWholeAgainAtRest() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().driver(new SlowGpu(1, 40, true)))) {
      var options = StreamOptions.of(LIT).withFrameRate(240).withRestQuality(Quality.STANDARD);
      Scene scene = Squares.open(server.client());
      try (var stream = scene.openStream(options, screen)) {
        stream.play(1, true);
        StreamFrame small = screen.first(frame -> frame.width() < LIT.width());
        assertThat(small.quality()).isEqualTo(Quality.DRAFT);
        assertThat(small.width()).isGreaterThanOrEqualTo(LIT.width() / 4);
        assertThat(small.viewWidth()).isEqualTo(LIT.width());
        StreamFrame rest = screen.settled(stream.play(0, false));
        View same = LIT.withTime(rest.time().orElseThrow()).withCamera(rest.camera());
        assertSame(rest.bytes(), rendered(scene, same));
      }
    }
  }

  @Test
  void aBatchAndALiveStreamBothGetOn() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().limit(Limit.JOBS, 1))) {
      var done = new AtomicInteger();
      var batch =
          Squares.open(server.client())
              .renderAsync(
                  View.turntable(10_000, LIT.withSize(600, 600)), frame -> done.incrementAndGet());
      eventually(() -> assertThat(done).hasPositiveValue());
      try (var stream = Squares.open(server.client()).openStream(quick(LIT), screen)) {
        stream.play(1, true);
        int before = done.get();
        for (int theta = 0; theta < 20; theta++) {
          screen.showing(stream.setCamera(Camera.orbit(theta, 80)));
        }
        assertThat(batch).isNotDone();
        eventually(() -> assertThat(done).hasValueGreaterThan(before + 10));
      }
      batch.cancel(true);
      server.awaitIdle();
    }
  }

  @Test
  void aQuietStreamOutlivesTheIdleLimitOnlyIfItsClientIsThere() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().limit(Limit.IDLE_SECONDS, 2));
        var stream = server.client().emptyScene().openStream(quick(View.of(8, 8)), screen)) {
      StreamBuffer buffer = stream.createBuffer(4);
      screen.first(StreamFrame::settled);
      try (var silent = new RawStream(server, RawStream.start(8, 8))) {
        assertThatThrownBy(silent::rest).hasMessageContaining("--max-idle-seconds");
      }
      assertSame(buffer.read(0, 4), ByteBuffer.allocate(4));
    }
  }

  /** Lossless and at full size, so that every frame's pixels are known. */
  private static StreamOptions quick(View view) {
    return StreamOptions.of(view)
        .withTileFormat(TileFormat.DEFLATE)
        .withFrameRate(120)
        .withMinScale(1)
        .withRestQuality(Quality.DRAFT);
  }
}
