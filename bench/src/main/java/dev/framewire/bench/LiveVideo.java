package dev.framewire.bench;

import dev.framewire.client.Format;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Quality;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.SceneInfo;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.TileFormat;
import dev.framewire.client.VideoPacket;
import dev.framewire.client.View;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * The bytes of the orbiting shoe as H.264, against JPEG tiles. Each camera move waits for its
 * frame, and the size and the drawing quality are fixed, so both streams encode the very same
 * pictures. A third, of raw tiles, gives the originals.
 */
final class LiveVideo implements Benchmark {
  private static final int FRAMES = 90;
  private static final int WIDTH = 1280;
  private static final int HEIGHT = 720;

  /** What the live benchmark's orbit moves between two frames. */
  private static final double DEGREES_PER_FRAME = 2;

  @Override
  public Result run(Site site) throws Exception {
    Path packets = site.scratch().resolve("packets.h264");
    Path pictures = site.scratch().resolve("pictures.raw");
    Path originals = site.scratch().resolve("originals.raw");
    try (var server = new ServerProcess(site);
        FramewireClient client = server.connect()) {
      Scene shoe = client.upload(site.model("Shoe"));
      SceneInfo info = shoe.inspect();
      View first =
          View.of(WIDTH, HEIGHT)
              .withBackground(0xFFFFFF)
              .withQuality(Quality.DRAFT)
              .withFormat(Format.RAW);
      List<View> views =
          IntStream.range(0, FRAMES)
              .mapToObj(i -> first.withCamera(Orbit.camera(info, DEGREES_PER_FRAME * i)))
              .toList();
      long videoBytes = orbit(shoe, views, TileFormat.H264, packets);
      long tileBytes = orbit(shoe, views, TileFormat.JPEG, pictures);
      orbit(shoe, views, TileFormat.RAW, originals);
      Pictures.checkShowsModel("the first view", shoe.render(views.get(0)));
      compare(site, originals, packets, pictures);
      return new Result((double) videoBytes / FRAMES, "bytes a frame", (double) tileBytes / FRAMES);
    }
  }

  /** Writes each view's first frame to a file, as a packet or as pixels. Gives the bytes sent. */
  private static long orbit(Scene shoe, List<View> views, TileFormat format, Path file)
      throws IOException, InterruptedException {
    BlockingQueue<StreamFrame> frames = new LinkedBlockingQueue<>();
    var options = StreamOptions.of(views.get(0)).withTileFormat(format).withMinScale(1);
    long sent = 0;
    try (RenderStream stream = shoe.openStream(options, frames::add);
        var out = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      for (int i = 0; i < views.size(); i++) {
        long command = i == 0 ? 0 : stream.setView(views.get(i)).number();
        StreamFrame frame;
        do {
          frame = frames.poll(1, TimeUnit.MINUTES);
          if (frame == null) {
            throw new Spoiled("no frame shows command " + command);
          }
        } while (frame.command() < command);
        Spoiled.unless(
            frame.width() == WIDTH && frame.packet().isPresent() == (format == TileFormat.H264),
            "frame " + i + " has another size or format");
        sent += frame.transferredBytes();
        out.write(frame.packet().map(VideoPacket::bytes).orElseGet(frame::bytes));
        frame.release();
      }
    }
    return sent;
  }

  private static void compare(Site site, Path originals, Path packets, Path pictures)
      throws IOException {
    double videoError = 0;
    double tileError = 0;
    try (var video = new ClipDecoder(packets, WIDTH, HEIGHT);
        InputStream tiles = Files.newInputStream(pictures);
        InputStream raw = Files.newInputStream(originals)) {
      for (int i = 0; i < FRAMES; i++) {
        ByteBuffer drawn = ByteBuffer.wrap(raw.readNBytes(4 * WIDTH * HEIGHT));
        videoError += ClipDecoder.meanSquaredError(video.next(), drawn);
        tileError +=
            ClipDecoder.meanSquaredError(ByteBuffer.wrap(tiles.readNBytes(drawn.limit())), drawn);
      }
      video.checkEnded();
    }
    site.note(
        "at %dx%d, H.264 has %.2f dB and JPEG tiles have %.2f dB",
        WIDTH, HEIGHT, ClipDecoder.psnr(videoError / FRAMES), ClipDecoder.psnr(tileError / FRAMES));
    Spoiled.unless(videoError <= tileError, "H.264 has a lower PSNR than the JPEG tiles");
  }
}
