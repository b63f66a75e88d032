package dev.framewire.server;

import static dev.framewire.server.RawRender.job;
import static dev.framewire.server.RawRender.raw;
import static dev.framewire.server.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.Camera;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Quality;
import dev.framewire.client.Scene;
import dev.framewire.client.ToneMapping;
import dev.framewire.client.View;
import dev.framewire.server.base.Limit;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.gl.GlApi;
import io.grpc.CallOptions;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames on their way through the pixel buffers, with a driver that is as slow as a GPU. */
class PipelineTest {
  static View exact(int width, int height) {
    return View.of(width, height)
        .withCamera(Camera.ofModel("exact"))
        .withToneMapping(ToneMapping.NONE)
        .withQuality(Quality.DRAFT);
  }

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }

  @ParameterizedTest
  @CsvSource({"GL, true", "GL, false", "ES, true", "ES, false"})
  void pixelsAndRowOrderAreExactAtOddSizes(GlApi api, boolean bufferStorage) throws Exception {
    var gpu = new SlowGpu(1, 8, bufferStorage);
    try (var server = new TestServer(ServerOptions.embedded().glApi(api).driver(gpu))) {
      FramewireClient client = server.client();
      for (int[] size : new int[][] {{1, 1}, {3, 7}, {33, 5}, {127, 61}}) {
        BufferedImage image = TestModels.noise(size[0], size[1], size[0]);
        Scene poster = client.upload("poster.gltf", TestModels.poster(image));
        for (Format format : List.of(Format.RAW, Format.PNG, Format.WEBP)) {
          View view = exact(size[0], size[1]).withFormat(format).withFormatQuality(100);
          assertThat(pixels(poster.render(view).toImage())).as("%s", view).isEqualTo(pixels(image));
        }
      }
      assertThat(gpu.violations()).isZero();
    }
  }

  @Test
  void linearColourIsReadBackWholeAlsoInTiles() throws Exception {
    try (var server = new TestServer()) {
      for (int width : new int[] {33, 8200}) {
        BufferedImage image = TestModels.noise(width, 5, width);
        Scene poster = server.client().upload("poster.gltf", TestModels.poster(image));
        ByteBuffer file = poster.render(exact(width, 5).withFormat(Format.EXR)).bytes();
        float[] light =
            Images.decodeLinear(ByteBuffer.allocateDirect(file.remaining()).put(file).flip(), 0)
                .rgb();
        int[] pixels = pixels(image);
        double worst = 0;
        for (int i = 0; i < 3 * pixels.length; i++) {
          double srgb = (pixels[i / 3] >> (16 - 8 * (i % 3)) & 255) / 255.0;
          double linear = srgb < 0.04045 ? srgb / 12.92 : Math.pow((srgb + 0.055) / 1.055, 2.4);
          worst = Math.max(worst, Math.abs(light[i] - linear));
        }
        assertThat(worst).as("width %d", width).isLessThan(0.01);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void framesAreExactAndInOrderUnderDelayedFences(boolean bufferStorage) throws Exception {
    var gpu = new SlowGpu(2, 12, bufferStorage);
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu))) {
      var random = new Random(3);
      int[] colours = random.ints(40, 0, 1 << 24).toArray();
      List<View> views =
          Arrays.stream(colours)
              .mapToObj(
                  colour ->
                      View.of(61, 17 + colour % 200)
                          .withBackground(colour)
                          .withFormat(colour % 2 == 0 ? Format.RAW : Format.PNG))
              .toList();
      List<Frame> frames = new CopyOnWriteArrayList<>();
      gpu.holdPacks(true);
      var done = server.client().emptyScene().renderAsync(views, frames::add);

      // The render thread goes on to later frames while the first one's fence is pending.
      eventually(() -> assertThat(gpu.pendingPacks()).isGreaterThanOrEqualTo(4));
      assertThat(frames).isEmpty();
      gpu.holdPacks(false);
      done.join();

      assertThat(frames).hasSize(colours.length);
      for (int i = 0; i < colours.length; i++) {
        assertThat(IntStream.of(pixels(frames.get(i).toImage())).distinct())
            .containsExactly(0xFF000000 | colours[i]);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2001, 1501, RAW", "4999, 2003, PNG"})
  void aLargeFrameComesInBandsAndTilesWithNoSeam(int width, int height, Format format)
      throws Exception {
    var gpu = new SlowGpu(4, 5, true);
    var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    int[] ramp =
        IntStream.range(0, width * height)
            .map(i -> 0xFF000000 | (i % width) << 12 | i / width & 0xFFF)
            .toArray();
    image.setRGB(0, 0, width, height, ramp, 0, width);
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu))) {
      gpu.holdPacks(true);
      var frame =
          server
              .client()
              .upload("ramp.gltf", TestModels.poster(image))
              .renderAsync(exact(width, height).withFormat(format));
      eventually(() -> assertThat(gpu.pendingPacks()).isGreaterThan(1));
      gpu.holdPacks(false);
      assertThat(Arrays.mismatch(pixels(frame.join().toImage()), ramp)).isEqualTo(-1);
    }
  }

  @Test
  void theFirstBandLeavesBeforeTheLastIsDrawn() throws Exception {
    try (var server = new TestServer();
        var call = new RawRender(server.channel()).send(job(null, raw(16384, 16384), 1))) {
      assertThat(call.next().hasFrameStart()).isTrue();
      assertThat(call.next().getData()).isNotEmpty();
      assertThat(server.device().bytes()).isLessThan(256L << 20);
    }
  }

  @Test
  void clientsThatStopReadingHoldOnlyTheirOwnSlots() throws Exception {
    try (var server =
        new TestServer(ServerOptions.embedded().limit(Limit.JOBS, 1).framesInFlight(4))) {
      List<RawRender> stalled =
          Stream.generate(
                  () -> new RawRender(server.channel()).send(job(null, raw(1000, 1000), 500)))
              .limit(3)
              .toList();
      stalled.forEach(call -> assertThat(call.next().hasFrameStart()).isTrue());

      assertThat(new RawRender(server.channel()).send(job(null, raw(100, 100), 50)).frames())
          .hasSize(50);

      assertThat(server.device().pack().leases()).isBetween(3, 3 * 4);
      assertThat(server.usage().calls()).isEqualTo(3);
      stalled.forEach(RawRender::close);
      server.awaitIdle();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everythingIsReturnedAfterCancellationAtEachStage(boolean bufferStorage) throws Exception {
    var gpu = new SlowGpu(5, 3, bufferStorage);
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu))) {
      io.grpc.Channel channel = server.channel();
      byte[] model = TestModels.poster(TestModels.noise(300, 300, 1));
      var png = raw(700, 700).setFormat(dev.framewire.v1.Format.FORMAT_PNG);
      assertThat(new RawRender(channel).file(model).send(job(model, png, 1)).frames()).hasSize(1);
      long resting = server.restingObjects();

      try (var uploading = new RawRender(channel).send(job(model, png, 9))) {
        assertThat(uploading.next().hasMissing()).isTrue();
      }
      assertThat(server.restingObjects()).isEqualTo(resting);

      gpu.holdUnpacks(true);
      try (var loading = new RawRender(channel).file(model).send(job(model, png, 9))) {
        eventually(() -> assertThat(server.device().unpack().leases()).isPositive());
        assertThat(loading.hasEnded()).isFalse();
      }
      eventually(() -> assertThat(server.usage().calls()).isZero());
      gpu.holdUnpacks(false);
      assertThat(server.restingObjects()).isEqualTo(resting);

      gpu.holdPacks(true);
      try (var fenced = new RawRender(channel).file(model).send(job(model, png, 9))) {
        eventually(() -> assertThat(gpu.pendingPacks()).isPositive());
        assertThat(fenced.hasEnded()).isFalse();
      }
      eventually(() -> assertThat(server.usage().calls()).isZero());
      assertThat(server.device().pack().leases()).as("the device still writes them").isPositive();
      gpu.holdPacks(false);
      assertThat(server.restingObjects()).isEqualTo(resting);

      // Importing, drawing, encoding and sending are hit by chance.
      var random = new Random(6);
      for (int i = 0; i < 24; i++) {
        var view = i % 3 == 0 ? raw(3000, 3300) : i % 3 == 1 ? raw(900, 900) : png;
        try (var call = new RawRender(channel).file(model).send(job(model, view, 50))) {
          Thread.sleep(random.nextInt(1 << (1 + i % 8)));
          assertThat(call.hasEnded()).isFalse();
        }
      }
      assertThat(server.restingObjects()).isEqualTo(resting);
      assertThat(gpu.violations()).isZero();
    }
  }

  @Test
  void aDeadlineStopsTheWork() throws Exception {
    try (var server = new TestServer()) {
      var options = CallOptions.DEFAULT.withDeadlineAfter(300, TimeUnit.MILLISECONDS);
      var view = raw(8000, 8000).setFormat(dev.framewire.v1.Format.FORMAT_PNG);
      assertThat(new RawRender(server.channel(), options).send(job(null, view, 10_000)).reason())
          .isEqualTo("DEADLINE_EXCEEDED");
      server.awaitIdle();
    }
  }

  @Test
  void aSceneThatIsLoadingDoesNotStallOtherFrames() throws Exception {
    var gpu = new SlowGpu(7, 0, true);
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu))) {
      Scene loaded = server.client().upload("a.gltf", TestModels.poster(TestModels.noise(8, 8, 1)));
      byte[] first = loaded.render(View.thumbnail(32)).toByteArray();
      gpu.holdUnpacks(true);
      var loading =
          server
              .client()
              .upload("b.gltf", TestModels.poster(TestModels.noise(8, 8, 2)))
              .renderAsync(View.thumbnail(32));
      eventually(() -> assertThat(server.device().unpack().leases()).isPositive());

      assertThat(loaded.render(View.thumbnail(32)).toByteArray()).isEqualTo(first);

      assertThat(loading).isNotDone();
      gpu.holdUnpacks(false);
      assertThat(loading.join().toByteArray()).isNotEqualTo(first);
    }
  }

  @Test
  void aPictureWithNothingInItIsNeverSilent() throws Exception {
    try (var server = new TestServer()) {
      Scene poster = server.client().upload("a.gltf", TestModels.poster(TestModels.noise(8, 8, 1)));
      View behind = View.thumbnail(32).withCamera(Camera.orbit(180, 90));
      for (View view :
          List.of(
              behind,
              behind.withFormat(Format.JPEG),
              behind.withBackground(0x123456).withFormat(Format.RAW))) {
        assertThat(poster.render(view).warnings())
            .extracting("code")
            .containsExactly("EMPTY_PICTURE");
      }
      assertThat(poster.render(View.thumbnail(32)).warnings()).isEmpty();
      assertThatThrownBy(() -> poster.withStrict(true).render(behind))
          .hasMessageContaining("EMPTY_PICTURE");
    }
  }
}
