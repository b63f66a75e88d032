package dev.framewire.server.video;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.framewire.server.RawRender;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.Limit;
import dev.framewire.server.stream.RawStream;
import dev.framewire.server.stream.Squares;
import dev.framewire.v1.Camera;
import dev.framewire.v1.Command;
import dev.framewire.v1.Quality;
import dev.framewire.v1.StreamFrameStart;
import dev.framewire.v1.StreamStart;
import dev.framewire.v1.Tile;
import dev.framewire.v1.TileFormat;
import dev.framewire.v1.View;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveVideoTest {
  private static final byte[] MODEL = Squares.file();
  private static TestServer server;

  private record Received(StreamFrameStart start, ByteString bytes) {
    boolean isVideo() {
      return start.getTilesCount() == 1 && tile().getFormat() == TileFormat.TILE_FORMAT_H264;
    }

    Tile tile() {
      return start.getTiles(0);
    }
  }

  /** A stream that acknowledges each frame. */
  private static final class Viewer implements AutoCloseable {
    final RawStream stream;
    final List<Received> frames = new ArrayList<>();

    Viewer() throws Exception {
      stream =
          new RawStream(
              server,
              StreamStart.newBuilder()
                  .setScene(RawRender.job(MODEL, View.newBuilder(), 0).getScene())
                  .setView(view(30))
                  .setTileFormat(TileFormat.TILE_FORMAT_H264)
                  .setMinScale(1)
                  .setRestQuality(Quality.QUALITY_DRAFT));
    }

    Received until(Predicate<Received> wanted) throws Exception {
      while (true) {
        StreamFrameStart start = stream.nextFrame();
        ByteString bytes = ByteString.EMPTY;
        for (var message = stream.next(); !message.hasFrameEnd(); message = stream.next()) {
          bytes = bytes.concat(message.getData());
        }
        var frame = new Received(start, bytes);
        frames.add(frame);
        stream.acknowledge(frames.size());
        if (wanted.test(frame)) {
          return frame;
        }
      }
    }

    Received show(View.Builder view) throws Exception {
      long command = stream.send(Command.newBuilder().setSetView(view));
      return until(frame -> frame.start().getCommand() == command);
    }

    @Override
    public void close() {
      stream.close();
    }
  }

  @BeforeAll
  static void start() {
    server = new TestServer(ServerOptions.embedded().limit(Limit.ENCODERS, 2));
    still(view(0));
  }

  @AfterEach
  void nothingIsLeft() {
    server.awaitIdle();
    TestServer.eventually(() -> assertThat(server.server().engine().video().inUse()).isZero());
  }

  @AfterAll
  static void stop() throws Exception {
    server.close();
  }

  @Test
  void eachMoveIsOnePacketAtOnceAndRestEndsWithoutLoss(@TempDir Path folder) throws Exception {
    try (var viewer = new Viewer()) {
      Received first = viewer.until(frame -> true);
      assertThat(first.tile().getKeyFrame()).isTrue();
      assertThat(first.tile().getCodec()).matches("avc1\\.64[0-9a-f]{4}");
      ByteString video = first.bytes();
      for (int theta = 35; theta <= 50; theta += 5) {
        Received moved = viewer.show(view(theta));
        assertThat(moved.isVideo()).isTrue();
        video = video.concat(moved.bytes());
      }
      List<byte[]> pictures = Decoded.byFfmpeg(folder, video, 256, 128).pictures();
      assertThat(pictures).hasSize(5);
      assertThat(Decoded.psnr(pictures.get(4), still(view(50)).toByteArray())).isGreaterThan(33);

      Received tiles = viewer.until(frame -> true);
      assertThat(tiles.tile().getFormat()).isEqualTo(TileFormat.TILE_FORMAT_JPEG);
      assertThat(tiles.tile().getRegion().getWidth() * tiles.tile().getRegion().getHeight())
          .isEqualTo(256 * 128);
      assertThat(viewer.until(frame -> frame.start().getSettled()).tile().getFormat())
          .isEqualTo(TileFormat.TILE_FORMAT_DEFLATE);

      Received resized = viewer.show(view(50).setWidth(101).setHeight(51));
      assertThat(resized.tile().getKeyFrame()).isTrue();
      assertThat(Decoded.byFfmpeg(folder, resized.bytes(), 102, 52).pictures()).hasSize(1);
    }
  }

  @Test
  void aStreamWithNoEncoderGetsTilesAndOneIsLeftForClips() throws Exception {
    try (var first = new Viewer()) {
      assertThat(first.until(frame -> true).isVideo()).isTrue();
      try (var second = new Viewer()) {
        assertThat(second.until(frame -> true).tile().getFormat())
            .isEqualTo(TileFormat.TILE_FORMAT_JPEG);
        assertThat(still(view(0).setFormat(dev.framewire.v1.Format.FORMAT_ANIMATED_WEBP)).size())
            .isPositive();
      }
    }
  }

  private static View.Builder view(double theta) {
    return RawRender.raw(256, 128)
        .setBackground(0xFFFFFF)
        .setQuality(Quality.QUALITY_DRAFT)
        .setCamera(Camera.newBuilder().setTheta(theta));
  }

  private static ByteString still(View.Builder view) {
    return new RawRender(server.channel())
        .file(MODEL)
        .send(RawRender.job(MODEL, view, 1))
        .halfClose()
        .frames()
        .get(0);
  }
}
