package dev.framewire.server.video;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.framewire.server.RawRender;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import dev.framewire.server.stream.Squares;
import dev.framewire.v1.Format;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.Quality;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.View;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClipTest {
  private static final byte[] SQUARES = Squares.file();
  private static TestServer server;
  private static io.grpc.Channel channel;
  private static byte[] radio;
  private static List<ByteString> stills;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    server = new TestServer();
    channel = server.channel();
    Path samples = Path.of(Files.exists(Path.of("samples")) ? "samples" : "../samples");
    radio = Files.readAllBytes(samples.resolve("radio.glb"));
    stills = render(radio, turntable(Format.FORMAT_RAW)).frames();
  }

  @AfterAll
  static void stop() throws Exception {
    server.awaitIdle();
    assertThat(server.server().engine().video().inUse()).isZero();
    server.close();
  }

  @ParameterizedTest
  @CsvSource({"FORMAT_MP4, 35", "FORMAT_WEBM, 35", "FORMAT_GIF, 32", "FORMAT_ANIMATED_WEBP, 35"})
  void aTurntableDecodesToItsStills(Format format, int minPsnr) throws Exception {
    ByteString clip = clip(radio, turntable(format));
    Decoded decoded = decode(format, clip, 512, 512);
    assertThat(decoded.pictures()).hasSameSizeAs(stills);
    for (int i = 0; i < stills.size(); i++) {
      assertThat(Decoded.psnr(decoded.pictures().get(i), stills.get(i).toByteArray()))
          .isGreaterThan(minPsnr);
    }
    if (format == Format.FORMAT_MP4 || format == Format.FORMAT_WEBM) {
      assertThat(decoded.log()).contains("tv, bt709/bt709/iec61966-2-1");
    }
    if (format == Format.FORMAT_MP4) {
      assertThat(clip.toString(StandardCharsets.ISO_8859_1)).containsSubsequence("moov", "mdat");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "FORMAT_MP4, 66, 34, 255",
    "FORMAT_WEBM, 65, 33, 0",
    "FORMAT_GIF, 65, 33, 255",
    "FORMAT_ANIMATED_WEBP, 65, 33, 0"
  })
  void anAnimationOfAnOddSizeKeepsItsLengthAndItsAlpha(
      Format format, int width, int height, int alpha) throws Exception {
    View.Builder view =
        small(format)
            .setPlay(true)
            .setFps(5)
            .setToneMapping(dev.framewire.v1.ToneMapping.TONE_MAPPING_NONE);
    view.getCameraBuilder().setName("exact");
    Decoded decoded = decode(format, clip(SQUARES, List.of(view.build())), width, height);
    assertThat(decoded.pictures()).hasSize(5);
    assertThat(decoded.pictures())
        .allSatisfy(rgba -> assertThat(rgba[rgba.length - 1] & 255).isEqualTo(alpha));
    // The left square is pure red, which a wrong colour matrix would show.
    assertThat(ByteBuffer.wrap(decoded.pictures().get(0), 4 * (16 * width + 16), 3))
        .satisfies(
            rgb ->
                assertThat(List.of(255 - (rgb.get() & 255), rgb.get() & 255, rgb.get() & 255))
                    .allMatch(error -> error < 8));
    if (format != Format.FORMAT_ANIMATED_WEBP) {
      assertThat(decoded.log()).contains("Duration: 00:00:01.00");
    }
  }

  @Test
  void aClipOfSeveralBandsAndOfEqualPicturesKeepsThemAll() throws Exception {
    View view = small(Format.FORMAT_GIF).setWidth(2100).setHeight(1100).build();
    assertThat(decode(Format.FORMAT_GIF, clip(SQUARES, List.of(view, view)), 2100, 1100).pictures())
        .hasSize(2);
  }

  @Test
  void playGivesNumberedStillsWithOneFitAndNoRepeatedEnd() {
    List<FrameStart> starts =
        starts(List.of(small(Format.FORMAT_PNG).setPlay(true).setFps(4).build()));
    assertThat(starts).extracting(FrameStart::getIndex).containsExactly(0, 1, 2, 3);
    assertThat(starts).extracting(FrameStart::getTime).containsExactly(0.0, 0.25, 0.5, 0.75);
    assertThat(starts).extracting(FrameStart::getFrameCount).containsOnly(4);
    assertThat(starts).extracting(FrameStart::getCamera).containsOnly(starts.get(0).getCamera());
  }

  @Test
  void aLongerDurationLoopsAndSeveralViewsShareIt() {
    View view =
        small(Format.FORMAT_RAW).setPlay(true).setFps(2).setTime(0.5).setDuration(1.5).build();
    assertThat(starts(List.of(view)))
        .extracting(FrameStart::getTime)
        .containsExactly(0.5, 0.0, 0.5);
    assertThat(starts(List.of(view, view)))
        .extracting(FrameStart::getTime)
        .containsExactly(0.5, 0.25);
  }

  @Test
  void badRequestsNameTheirCause() {
    View mp4 = small(Format.FORMAT_MP4).build();
    assertRefused("one format", mp4, mp4.toBuilder().setWidth(10).build());
    assertRefused("one format", small(Format.FORMAT_PNG).build(), mp4);
    assertRefused("fps: NaN", mp4.toBuilder().setFps(Double.NaN).build());
    assertRefused("at most 50", small(Format.FORMAT_GIF).setFps(60).build());
    assertRefused("unless play", mp4.toBuilder().setDuration(1).build());
    assertRefused("time: 7", mp4.toBuilder().setPlay(true).setTime(7).build());
    assertRefused("max-views", mp4.toBuilder().setPlay(true).setDuration(1e6).build());
    assertRefused(
        "for the depth",
        mp4.toBuilder().setChannel(dev.framewire.v1.Channel.CHANNEL_DEPTH).build());
    assertThat(
            render(
                    TestModels.poster(TestModels.noise(2, 2, 1)),
                    List.of(mp4.toBuilder().setPlay(true).build()))
                .status()
                .getMessage())
        .contains("no animation");
  }

  private static void assertRefused(String message, View... views) {
    assertThat(render(SQUARES, List.of(views)).status().getMessage()).contains(message);
  }

  private Decoded decode(Format format, ByteString clip, int width, int height) throws Exception {
    return switch (format) {
      case FORMAT_ANIMATED_WEBP -> Decoded.byImageIo(clip);
      // FFmpeg's own VP9 decoder ignores alpha.
      case FORMAT_WEBM -> Decoded.byFfmpeg(folder, clip, width, height, "-c:v", "libvpx-vp9");
      default -> Decoded.byFfmpeg(folder, clip, width, height);
    };
  }

  private static View.Builder small(Format format) {
    return RawRender.raw(65, 33).setFormat(format).setQuality(Quality.QUALITY_DRAFT);
  }

  private static List<View> turntable(Format format) {
    return IntStream.range(0, 3)
        .mapToObj(
            i ->
                View.newBuilder()
                    .setFormat(format)
                    .setCamera(
                        dev.framewire.v1.Camera.newBuilder().setTheta(15 * i).setSteady(true))
                    .build())
        .toList();
  }

  private static List<FrameStart> starts(List<View> views) {
    return Stream.generate(render(SQUARES, views)::next)
        .takeWhile(Objects::nonNull)
        .filter(RenderResponse::hasFrameStart)
        .map(RenderResponse::getFrameStart)
        .toList();
  }

  private static ByteString clip(byte[] model, List<View> views) {
    RawRender call = render(model, views);
    List<ByteString> frames = call.frames();
    assertThat(frames).as(call.status().getMessage()).hasSize(1);
    return frames.get(0);
  }

  private static RawRender render(byte[] model, List<View> views) {
    RenderJob job =
        RawRender.job(model, View.newBuilder(), 0).toBuilder().addAllViews(views).build();
    return new RawRender(channel).file(model).send(job).halfClose();
  }
}
