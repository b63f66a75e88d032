package dev.framewire.bench;

import dev.framewire.client.Delivery;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Readback;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Raw 1080p pictures of the shoe over a gigabit link, with LZ4 against without. Each is written to
 * a texture and read back, so that the link is timed and not the drawing.
 */
final class Compression implements Benchmark {
  private static final Duration ROUND_TRIP = Duration.ofMillis(1);
  private static final double BITS_PER_SECOND = 1e9;
  private static final int FRAMES = 20;

  /** The seconds for one picture. */
  private record Times(double write, double read) {
    double rate() {
      return 2 / (write + read);
    }
  }

  @Override
  public Result run(Site site) throws Exception {
    try (var server = new ServerProcess(site);
        var link = new SlowLink(server.port(), ROUND_TRIP, BITS_PER_SECOND);
        FramewireClient plain = link.connect();
        FramewireClient lz4 =
            FramewireClient.builder("127.0.0.1:" + link.port()).compression(true).connect()) {
      Scene shoe = plain.upload(site.model("Shoe"));
      Frame picture =
          shoe.render(View.of(RawStream.WIDTH, RawStream.HEIGHT).withFormat(Format.RAW));
      Pictures.checkShowsModel("the picture", picture);
      Times with = measure(lz4, picture.bytes());
      Times without = measure(plain, picture.bytes());
      site.note(
          "writes: %.1f a second with LZ4, and %.1f without",
          1 / with.write(), 1 / without.write());
      site.note(
          "reads: %.1f a second with LZ4, and %.1f without", 1 / with.read(), 1 / without.read());
      return new Result(with.rate(), "frames/s", without.rate());
    }
  }

  private static Times measure(FramewireClient client, ByteBuffer pixels) throws Exception {
    StreamOptions options = StreamOptions.of(View.thumbnail(16)).withDelivery(Delivery.EVERY_FRAME);
    try (RenderStream stream = client.emptyScene().openStream(options, frame -> {})) {
      StreamTexture texture =
          stream.createTexture(
              TextureSpec.of(TextureFormat.RGBA8, RawStream.WIDTH, RawStream.HEIGHT));
      Measure.Work writes =
          () -> {
            for (int i = 0; i < FRAMES; i++) {
              texture.write(pixels.duplicate());
            }
            stream.sync();
          };
      Measure.Work reads =
          () -> {
            for (int i = 0; i < FRAMES; i++) {
              texture.read().thenAccept(Readback::release);
            }
            stream.sync();
          };
      var times =
          new Times(
              Measure.medianSeconds(1, 3, writes) / FRAMES,
              Measure.medianSeconds(1, 3, reads) / FRAMES);
      Spoiled.unless(texture.read().join().bytes().equals(pixels), "the picture has changed");
      return times;
    }
  }
}
