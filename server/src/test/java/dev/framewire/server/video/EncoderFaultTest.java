package dev.framewire.server.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.RawRender;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.video.ClipFolder;
import dev.framewire.server.codec.video.Ffmpeg;
import dev.framewire.server.codec.video.PacketEncoder;
import dev.framewire.server.codec.video.VideoEncoders;
import dev.framewire.server.codec.video.VideoSpec;
import dev.framewire.server.stream.RawStream;
import dev.framewire.v1.Format;
import dev.framewire.v1.TileFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A script stands in for FFmpeg, and is missing, crashes or hangs. */
class EncoderFaultTest {
  private static final String PROPERTY = "framewire.ffmpeg";

  @TempDir Path folder;

  @Test
  void eachFaultFailsOneRequestAndLeavesNothing() throws Exception {
    System.setProperty(PROPERTY, folder.resolve("ffmpeg").toString());
    try (var server =
        new TestServer(
            ServerOptions.embedded().limit(Limit.ENCODERS, 1).limit(Limit.CLIP_BYTES, 2000))) {
      RawRender missing = clip(server, Format.FORMAT_MP4, 2);
      assertThat(missing.reason()).isEqualTo("UNSUPPORTED_FEATURE");
      assertThat(missing.status().getMessage()).contains("install FFmpeg");
      assertThatThrownBy(
              () ->
                  new RawStream(
                      server, RawStream.start(8, 8).setTileFormat(TileFormat.TILE_FORMAT_H264)))
          .hasMessageContaining("install FFmpeg");

      script("echo half > clip; exit 3");
      RawRender crashed = clip(server, Format.FORMAT_MP4, 2);
      assertThat(crashed.frames()).isEmpty();
      assertThat(crashed.status().getMessage()).contains("FFmpeg failed");

      Path note = folder.resolve("note");
      script("echo $$ $PWD > " + note + "; exec sleep 100");
      RawRender stuck = clip(server, Format.FORMAT_MP4, 2);
      TestServer.eventually(() -> assertThat(note).isNotEmptyFile());
      RawRender waiting = clip(server, Format.FORMAT_ANIMATED_WEBP, 2);
      stuck.close();
      assertThat(waiting.frames()).hasSize(1);
      List<String> pidAndFolder = List.of(Files.readString(note).strip().split(" ", 2));
      TestServer.eventually(
          () -> {
            assertThat(ProcessHandle.of(Long.parseLong(pidAndFolder.get(0)))).isEmpty();
            assertThat(Path.of(pidAndFolder.get(1))).doesNotExist();
          });

      assertThat(clip(server, Format.FORMAT_ANIMATED_WEBP, 100).status().getMessage())
          .contains("max-clip-bytes");
      server.awaitIdle();
      assertThat(server.server().engine().video().inUse()).isZero();
    } finally {
      System.clearProperty(PROPERTY);
    }
  }

  @Test
  void aProcessThatHangsIsKilled() throws Exception {
    var ffmpeg = new Ffmpeg(script("exec sleep 100").toString(), Duration.ofMillis(300));
    // Under load, even the listing may take that long.
    TestServer.eventually(() -> assertThat(ffmpeg.support().h264Encoder()).isEqualTo("libx264"));
    var encoders = new VideoEncoders(ffmpeg, Limits.DEFAULT);
    var spec = new VideoSpec(256, 256, 30, 85);
    try (var permit = encoders.acquireForClip(new Cancellation(), () -> {});
        var files = new ClipFolder(Limits.DEFAULT);
        var clip = permit.openClip(OutputFormat.MP4, spec, false, files);
        var live = permit.openLive(new PacketEncoder.Spec(spec, 1000))) {
      assertThatThrownBy(() -> clip.finish(() -> {})).hasMessageContaining("no progress");
      assertThatThrownBy(() -> live.encode(ByteBuffer.allocate(4 * 256 * 256)))
          .hasMessageContaining("no progress");
    }
  }

  private Path script(String encode) throws IOException {
    String text =
        """
        #!/bin/sh
        case "$*" in *-version|*-encoders) echo "version 0 libx264"; exit;; esac
        %s
        """;
    Path script = Files.writeString(folder.resolve("ffmpeg"), text.formatted(encode));
    assertThat(script.toFile().setExecutable(true)).isTrue();
    return script;
  }

  private static RawRender clip(TestServer server, Format format, int pictures) {
    return new RawRender(server.channel())
        .send(RawRender.job(null, RawRender.raw(16, 16).setFormat(format), pictures))
        .halfClose();
  }
}
