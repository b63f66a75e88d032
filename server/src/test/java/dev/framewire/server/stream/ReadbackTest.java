package dev.framewire.server.stream;

import static dev.framewire.server.TestServer.eventually;
import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.bytesOf;
import static dev.framewire.server.stream.Pixels.colourAt;
import static dev.framewire.server.stream.Pixels.colours;
import static dev.framewire.server.stream.Pixels.opaqueNoise;
import static dev.framewire.server.stream.Pixels.rendered;
import static dev.framewire.server.stream.Refusals.assertRefused;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.client.Camera;
import dev.framewire.client.Channel;
import dev.framewire.client.Readback;
import dev.framewire.client.Reason;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads of frames: their channels, their overlap with drawing, and their bands and tiles. */
class ReadbackTest {
  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @ParameterizedTest
  @EnumSource(names = {"GL_WITHOUT_STORAGE", "ES"})
  void depthsNormalsAndIdsAreThoseOfTheSurfaces(Rig rig) {
    Scene scene = rig.squares();
    try (var stream = scene.openStream(Rig.everyFrame(Squares.VIEW))) {
      Map<Channel, ByteBuffer> pictures = new EnumMap<>(Channel.class);
      StreamBuffer buffer = stream.createBuffer(4 + 4 * 128 * 64);
      for (Channel channel : Channel.values()) {
        ByteBuffer picture = rendered(scene, Squares.VIEW.withChannel(channel));
        assertSame(stream.pixels().withChannel(channel).read(), picture);
        stream.pixels().withChannel(channel).readInto(buffer, 4);
        assertSame(buffer.read(4, picture.limit()), picture);
        assertThat(picture.getInt(0)).as("no surface").isZero();
        pictures.put(channel, picture.order(ByteOrder.LITTLE_ENDIAN));
      }
      int left = 4 * (128 * Squares.ROW + Squares.LEFT);
      int right = 4 * (128 * Squares.ROW + Squares.RIGHT);
      ByteBuffer depths = requireNonNull(pictures.get(Channel.DEPTH));
      assertThat(depths.getFloat(left)).isCloseTo(10, within(1e-4f));
      assertThat(depths.getFloat(right)).isCloseTo(9.5f, within(1e-4f));
      ByteBuffer ids = requireNonNull(pictures.get(Channel.ID));
      assertThat(List.of(ids.getInt(left), ids.getInt(right))).containsExactly(1, 2);
      assertThat(requireNonNull(pictures.get(Channel.NORMAL)).getInt(right))
          .isIn(0xFFFF8080, 0xFFFF7F7F);
    }
  }

  @ParameterizedTest
  @EnumSource
  void readsAreIssuedWhileEarlierOnesArePendingAndEachHasItsOwnPixels(Rig rig) {
    try (RenderStream stream = rig.open(View.of(33, 7))) {
      StreamTexture texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, 33, 7));
      StreamBuffer buffer = stream.createBuffer(4 * 33 * 7);
      stream.createLayer(texture, null, true).created().await();
      List<CompletableFuture<Readback>> reads = new ArrayList<>();
      rig.gpu().holdPacks(true);
      for (int i = 0; i < 8; i++) {
        texture.write(opaqueNoise(33, 7, i));
        stream.pixels().readInto(buffer, 0);
        reads.addAll(List.of(stream.pixels().read(), texture.read(), buffer.read(0, 4 * 33 * 7)));
      }
      eventually(() -> assertThat(rig.gpu().pendingPacks()).isGreaterThanOrEqualTo(6));
      assertThat(reads).noneMatch(CompletableFuture::isDone);
      rig.gpu().holdPacks(false);
      for (int i = 0; i < reads.size(); i++) {
        assertSame(reads.get(i), opaqueNoise(33, 7, i / 3));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GL", "ES_WITHOUT_STORAGE"})
  void aFramePastTheDevicesLimitHasNoSeams(Rig rig) {
    int width = rig.client().capabilities().devices().get(0).maxTextureSize() + 1001;
    // The lit square fills the picture, and its diagonal crosses every tile.
    View view =
        View.of(width, 40).withCamera(Camera.orbit(0, 90, 1).withTarget(1, 0, 0.5).withFov(0.1));
    Scene scene = rig.squares();
    try (var stream = scene.openStream(Rig.everyFrame(view))) {
      ByteBuffer whole = bytesOf(stream.pixels().read());
      assertSame(whole, rendered(scene, view));
      StreamBuffer buffer = stream.createBuffer(whole.limit());
      stream.pixels().readInto(buffer, 0);
      assertSame(buffer.read(0, whole.limit()), whole);

      // One drawing that lies across a seam shows what the seam should be.
      ByteBuffer across = bytesOf(stream.pixels().withRegion(new Region(8000, 0, 400, 40)).read());
      assertThat(colourAt(across, 400, 200, 20) & 0xFF).isEqualTo(0xFF);
      for (int i = 0; i < across.limit(); i++) {
        int same = 4 * (i / 1600 * width + 8000) + i % 1600;
        assertThat(whole.get(same) & 0xFF).isCloseTo(across.get(i) & 0xFF, within(1));
      }
      assertRefused(Reason.LIMIT_EXCEEDED, stream.draw(), "read_frame");
    }
  }

  @Test
  void theFirstBandLeavesLongBeforeTheLastIsDrawn() {
    Rig rig = Rig.GL;
    try (RenderStream stream = rig.open(View.of(4096, 10_000).withBackground(0x123456))) {
      int before = rig.gpu().packs();
      var drawnAtFirst = new AtomicInteger();
      var bytes = new AtomicLong();
      stream
          .pixels()
          .read(
              piece -> {
                drawnAtFirst.compareAndSet(0, rig.gpu().packs() - before);
                int phase = (int) (bytes.getAndAdd(piece.remaining()) % 4);
                assertThat(piece.get(0)).isEqualTo(colours(0x123456FF).get(phase));
              })
          .join();
      assertThat(bytes).hasValue(4L * 4096 * 10_000);
      assertThat(drawnAtFirst).hasValueBetween(1, (rig.gpu().packs() - before) * 2 / 3);
    }
  }

  @Test
  void aConsumerThatThrowsFailsOnlyItsOwnRead() {
    try (RenderStream stream = Rig.GL.open()) {
      var thrown = new IllegalStateException("the disk is full");
      var read =
          stream
              .pixels()
              .read(
                  piece -> {
                    throw thrown;
                  });
      assertThatThrownBy(read::join).cause().isSameAs(thrown);
      assertSame(stream.pixels().read(), ByteBuffer.allocate(4 * 16 * 8));
      assertThat(bytesOf(stream.pixels().withRegion(new Region(3, 3, 0, 0)).read()).limit())
          .isZero();
    }
  }
}
