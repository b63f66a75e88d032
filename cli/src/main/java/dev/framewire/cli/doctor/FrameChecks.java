package dev.framewire.cli.doctor;

import dev.framewire.client.Readback;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamResource;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.Timings;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Draws known pixels, and reads frames back. */
final class FrameChecks {
  private static final int FRAMES = 7;

  /** More than the server draws at once, or reads into one pixel buffer. */
  private static final Region LARGE = new Region(0, 0, 4104, 2312);

  /** Less than this is only the cost of making a fence and looking at it. */
  private static final Duration REAL_WAIT = Duration.ofNanos(250_000);

  private FrameChecks() {}

  static String asyncReadback(Probe probe) {
    RenderStream stream = probe.stream();
    stream.setView(View.of(Probe.HD_WIDTH, Probe.HD_HEIGHT));
    StreamTexture screen =
        stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, Probe.HD_WIDTH, Probe.HD_HEIGHT));
    StreamResource layer = stream.createLayer(screen, null, true);
    ByteBuffer expected = probe.opaque(Probe.HD_WIDTH, Probe.HD_HEIGHT);
    screen.write(expected);
    // Each frame has one more row changed, and all are asked for before any is looked at.
    List<ByteBuffer> rows =
        Stream.generate(() -> probe.opaque(Probe.HD_WIDTH, 1)).limit(FRAMES).toList();
    List<CompletableFuture<Readback>> reads = new ArrayList<>();
    for (ByteBuffer row : rows) {
      screen.write(new Region(0, 150 * reads.size(), Probe.HD_WIDTH, 1), row);
      reads.add(stream.pixels().read());
    }
    for (int i = 0; i < FRAMES; i++) {
      expected.put(150 * i * rows.get(i).limit(), rows.get(i), 0, rows.get(i).limit());
      probe.expect("frame " + i, expected, reads.get(i));
      reads.get(i).join().release();
    }
    layer.close();
    String speed =
        probe.time(Probe.HD_BYTES, () -> stream.pixels().read().thenAccept(Readback::release));
    return "1080p at "
        + speed
        + "; "
        + overlap(probe, reads.stream().map(read -> read.join().timings()).toList());
  }

  static String bandedReadback(Probe probe) {
    RenderStream stream = probe.stream();
    stream.setView(View.of(LARGE.width(), LARGE.height()).withBackground(0x204060));
    ByteBuffer expected = ByteBuffer.allocate(4 * LARGE.width() * LARGE.height());
    for (int at = 0; at < expected.limit(); at += 4) {
      expected.putInt(at, 0x204060FF);
    }
    // A cross of noise, which meets every seam between tiles and between bands.
    paint(probe, new Region(2040, 0, 16, LARGE.height()), expected, LARGE.width());
    paint(probe, new Region(0, 2040, LARGE.width(), 16), expected, LARGE.width());
    stream.sync();
    ByteBuffer actual = ByteBuffer.allocate(expected.limit());
    var first = new AtomicLong();
    long start = System.nanoTime();
    stream
        .pixels()
        .read(
            piece -> {
              first.compareAndSet(0, System.nanoTime() - start);
              actual.put(piece);
            })
        .join();
    long whole = System.nanoTime() - start;
    Probe.expect("the frame", expected, actual.flip(), 0);
    probe.figures().put("first_band_seconds", first.get() / 1e9);
    probe.figures().put("last_band_seconds", whole / 1e9);
    return String.format(
        Locale.ROOT,
        "%dx%d at %s; the first band came after %.0f ms, the last after %.0f ms",
        LARGE.width(),
        LARGE.height(),
        probe.throughput(expected.limit(), whole),
        first.get() / 1e6,
        whole / 1e6);
  }

  static String drawPixels(Probe probe) {
    RenderStream stream = probe.stream();
    int width = Probe.VIEW.width();
    int height = Probe.VIEW.height();
    var mark = new Region(9, 5, 23, 17);
    ByteBuffer watermark = probe.noise(4L * mark.width() * mark.height());
    ByteBuffer expected = probe.opaque(width, height);
    // The watermark comes first, and must lie over the backplate all the same.
    StreamTexture over = layer(stream, mark, watermark, true);
    StreamTexture under = layer(stream, new Region(0, 0, width, height), expected, false);
    for (int i = 0; i < watermark.limit(); i++) {
      int pixel = i / 4;
      int at =
          4 * ((mark.y() + pixel / mark.width()) * width + mark.x() + pixel % mark.width()) + i % 4;
      double alpha = (watermark.get(4 * pixel + 3) & 0xFF) / 255.0;
      double blend = alpha * (watermark.get(i) & 0xFF) + (1 - alpha) * (expected.get(at) & 0xFF);
      expected.put(at, (byte) (i % 4 == 3 ? 255 : Math.round(blend)));
    }
    Probe.expect("a watermark over a backplate", expected, probe.bytes(stream.pixels().read()), 2);
    over.close();
    under.close();

    stream.setView(View.of(1280, 720));
    ByteBuffer frame = probe.opaque(1280, 720);
    StreamTexture video = layer(stream, new Region(0, 0, 1280, 720), frame, false);
    StreamBuffer sink = stream.createBuffer(frame.limit());
    String speed =
        probe.time(
            frame.limit(),
            () -> {
              video.write(frame);
              return stream.pixels().readInto(sink, 0).toFuture();
            });
    probe.expect("a 720p backplate", frame, sink.read(0, frame.limit()));
    return "under and over, with alpha; 720p at " + speed;
  }

  /** A driver that copies before its call returns leaves nothing to wait for at the fence. */
  private static String overlap(Probe probe, List<Timings> timings) {
    Duration calls = timings.stream().map(Timings::draw).sorted().toList().get(FRAMES / 2);
    Duration alone = timings.stream().map(Timings::fenceWait).sorted().toList().get(FRAMES / 2);
    boolean overlapped =
        alone.compareTo(REAL_WAIT) > 0 && alone.multipliedBy(2).compareTo(calls) > 0;
    probe.figures().put("overlapped", overlapped);
    probe.figures().put("draw_seconds", calls.toNanos() / 1e9);
    probe.figures().put("fence_wait_seconds", alone.toNanos() / 1e9);
    return overlapped
        ? "readback overlaps drawing"
        : "readback does not overlap drawing: the driver blocks";
  }

  private static void paint(Probe probe, Region region, ByteBuffer expected, int width) {
    ByteBuffer pixels = probe.opaque(region.width(), region.height());
    layer(probe.stream(), region, pixels, true);
    int rowBytes = 4 * region.width();
    Probe.copyRows(
        pixels,
        0,
        rowBytes,
        expected,
        4 * (region.y() * width + region.x()),
        4 * width,
        rowBytes,
        region.height());
  }

  private static StreamTexture layer(
      RenderStream stream, Region region, ByteBuffer pixels, boolean over) {
    StreamTexture texture =
        stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, region.width(), region.height()));
    texture.write(pixels);
    stream.createLayer(texture, region, over);
    return texture;
  }
}
