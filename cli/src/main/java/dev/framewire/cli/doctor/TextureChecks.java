package dev.framewire.cli.doctor;

import dev.framewire.client.PixelLayout;
import dev.framewire.client.Readback;
import dev.framewire.client.Region;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.Texels;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Writes and reads uncompressed textures. */
final class TextureChecks {
  private static final int WIDTH = 37;
  private static final int HEIGHT = 21;
  private static final Region PART = new Region(5, 3, 13, 7);
  private static final int ROW_LENGTH = 19;
  private static final PixelLayout PADDED =
      PixelLayout.TIGHT.withAlignment(8).withRowLength(ROW_LENGTH).withSkip(2, 1, 0);

  private TextureChecks() {}

  static String upload(Probe probe) {
    List<TextureFormat> formats = probe.formats(false);
    for (TextureFormat format : formats) {
      long image = format.bytes(HEIGHT, HEIGHT);
      roundTrip(probe, format, TextureSpec.of(format, HEIGHT, HEIGHT), image);
      roundTrip(probe, format, TextureSpec.array(format, HEIGHT, HEIGHT, 3), 3 * image);
      roundTrip(probe, format, TextureSpec.volume(format, HEIGHT, HEIGHT, 5), 5 * image);
      roundTrip(probe, format, TextureSpec.cube(format, HEIGHT), 6 * image);
    }
    StreamTexture video = hd(probe);
    ByteBuffer frame = probe.noise(Probe.HD_BYTES);
    String speed = probe.time(Probe.HD_BYTES, () -> video.write(frame).toFuture());
    probe.expect("1080p", frame, video.read());
    return formats.size() + " formats in 4 shapes; 1080p at " + speed;
  }

  static String subimage(Probe probe) {
    for (TextureFormat format : probe.formats(false)) {
      var padded = new Padded(format);
      ByteBuffer expected = probe.texels(format, format.bytes(WIDTH, HEIGHT));
      try (StreamTexture texture =
              probe.stream().createTexture(TextureSpec.of(format, WIDTH, HEIGHT));
          StreamBuffer buffer = probe.stream().createBuffer(16 + padded.extent())) {
        texture.write(expected);
        Texels part = texture.level(0).withRegion(PART).withLayout(PADDED);
        ByteBuffer direct = probe.texels(format, padded.extent());
        part.write(direct);
        probe.expect(format + " from the client", padded.unpack(direct, expected), texture.read());
        ByteBuffer staged = probe.texels(format, padded.extent());
        buffer.write(16, staged);
        part.writeFrom(buffer, 16);
        probe.expect(format + " from a buffer", padded.unpack(staged, expected), texture.read());
      }
    }
    StreamTexture video = hd(probe);
    ByteBuffer tile = probe.noise(4 * 512 * 512);
    return "padded rows from the client and from a buffer; 512x512 at "
        + probe.time(
            tile.limit(), () -> video.write(new Region(101, 57, 512, 512), tile).toFuture());
  }

  static String readback(Probe probe) {
    for (TextureFormat format : probe.formats(false)) {
      var padded = new Padded(format);
      ByteBuffer texels = probe.texels(format, format.bytes(WIDTH, HEIGHT));
      var spec = TextureSpec.array(format, 2 * WIDTH, 2 * HEIGHT, 2).withLevels(2);
      try (StreamTexture texture = probe.stream().createTexture(spec);
          StreamBuffer buffer = probe.stream().createBuffer(padded.extent())) {
        texture.level(1).withRegion(new Region(0, 0, WIDTH, HEIGHT), 1, 1).write(texels);
        Texels part = texture.level(1).withRegion(PART, 1, 1).withLayout(PADDED);
        probe.expect(
            format + " to the client",
            padded.pack(texels, ByteBuffer.allocate(padded.extent())),
            part.read());
        ByteBuffer around = probe.noise(padded.extent());
        buffer.write(0, around);
        part.readInto(buffer, 0);
        probe.expect(
            format + " into a buffer",
            padded.pack(texels, around),
            buffer.read(0, padded.extent()));
      }
    }
    StreamTexture video = hd(probe);
    return "padded rows of a level and a layer; 1080p at "
        + probe.time(Probe.HD_BYTES, () -> video.read().thenAccept(Readback::release));
  }

  private static void roundTrip(Probe probe, TextureFormat format, TextureSpec spec, long size) {
    try (StreamTexture texture = probe.stream().createTexture(spec)) {
      CompletableFuture<Readback> fresh = texture.read();
      ByteBuffer texels = probe.texels(format, size);
      texture.write(texels);
      probe.expect(spec.toString(), texels, texture.read());
      probe.expect("a new " + spec, ByteBuffer.allocate((int) size), fresh);
    }
  }

  private static StreamTexture hd(Probe probe) {
    return probe.stream()
        .createTexture(TextureSpec.of(TextureFormat.RGBA8, Probe.HD_WIDTH, Probe.HD_HEIGHT));
  }

  /** Where {@link #PADDED} puts {@link #PART}, worked out apart from the server's arithmetic. */
  private record Padded(int texel) {
    Padded(TextureFormat format) {
      this((int) format.bytes(1, 1));
    }

    int extent() {
      return start() + (PART.height() - 1) * stride() + PART.width() * texel;
    }

    ByteBuffer unpack(ByteBuffer padded, ByteBuffer image) {
      Probe.copyRows(
          padded,
          start(),
          stride(),
          image,
          corner(),
          WIDTH * texel,
          PART.width() * texel,
          PART.height());
      return image;
    }

    ByteBuffer pack(ByteBuffer image, ByteBuffer padded) {
      Probe.copyRows(
          image,
          corner(),
          WIDTH * texel,
          padded,
          start(),
          stride(),
          PART.width() * texel,
          PART.height());
      return padded;
    }

    private int stride() {
      return (ROW_LENGTH * texel + 7) / 8 * 8;
    }

    private int start() {
      return stride() + 2 * texel;
    }

    private int corner() {
      return (PART.y() * WIDTH + PART.x()) * texel;
    }
  }
}
