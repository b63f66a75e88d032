package dev.framewire.cli.doctor;

import dev.framewire.client.FramewireException;
import dev.framewire.client.Reason;
import dev.framewire.client.Region;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletionException;

/**
 * Writes compressed blocks, and sees them in a picture. Where the API allows, it reads them back
 * too.
 */
final class CompressedCheck {
  /** Blocks of one colour, from each family's specification. */
  private record Solid(TextureFormat format, String red, String blue, int tolerance) {}

  private static final String VOID_EXTENT = "fcfdffffffffffff";

  private static final List<Solid> SOLIDS =
      List.of(
          // Both endpoints are the colour, in 5:6:5 bits.
          new Solid(TextureFormat.BC1, "00f800f800000000", "1f001f0000000000", 0),
          // Individual mode with the least modifier, which adds 2 to each channel.
          new Solid(TextureFormat.ETC2_RGB8, "ff00000000000000", "0000ff0000000000", 2),
          new Solid(
              TextureFormat.ASTC_4X4,
              VOID_EXTENT + "ffff00000000ffff",
              VOID_EXTENT + "00000000ffffffff",
              0));

  private CompressedCheck() {}

  static String run(Probe probe) {
    List<TextureFormat> formats = probe.formats(true);
    List<Solid> solids = SOLIDS.stream().filter(solid -> formats.contains(solid.format())).toList();
    if (solids.isEmpty()) {
      throw new Check.Skipped("the server has none of BC1, ETC2 and ASTC");
    }
    solids.forEach(solid -> draw(probe, solid));
    long readBack = formats.stream().filter(format -> roundTrip(probe, format)).count();
    probe.figures().put("formats", formats.size());
    probe.figures().put("formats_read_back", readBack);
    TextureFormat first = solids.get(0).format();
    StreamTexture large = probe.stream().createTexture(TextureSpec.of(first, 2048, 2048));
    ByteBuffer blocks = probe.noise(first.bytes(2048, 2048));
    String speed = probe.time(blocks.limit(), () -> large.write(blocks).toFuture());
    return String.format(
        Locale.ROOT,
        "%d formats written, %d drawn, %d read back; %s at %s",
        formats.size(),
        solids.size(),
        readBack,
        first,
        speed);
  }

  /** Four red blocks, of which a partial write turns the last blue. */
  private static void draw(Probe probe, Solid solid) {
    var region = new Region(0, 0, 8, 8);
    try (StreamTexture texture =
        probe.stream().createTexture(TextureSpec.of(solid.format(), 8, 8))) {
      probe.stream().createLayer(texture, region, true);
      texture.write(ByteBuffer.wrap(HexFormat.of().parseHex(solid.red().repeat(4))));
      texture.write(new Region(4, 4, 4, 4), ByteBuffer.wrap(HexFormat.of().parseHex(solid.blue())));
      ByteBuffer expected = ByteBuffer.allocate(4 * 8 * 8);
      for (int i = 0; i < 8 * 8; i++) {
        expected.putInt(4 * i, i % 8 >= 4 && i / 8 >= 4 ? 0x0000FFFF : 0xFF0000FF);
      }
      ByteBuffer drawn = probe.bytes(probe.stream().pixels().withRegion(region).read());
      Probe.expect(solid.format() + " in a picture", expected, drawn, solid.tolerance());
    }
  }

  /**
   * Returns false if the device cannot read blocks. The last column and row of blocks are not
   * whole.
   */
  private static boolean roundTrip(Probe probe, TextureFormat format) {
    int across = format.blockWidth();
    int down = format.blockHeight();
    int block = (int) format.bytes(1, 1);
    try (StreamTexture texture =
        probe.stream().createTexture(TextureSpec.of(format, 3 * across - 1, 2 * down - 1))) {
      ByteBuffer blocks = probe.noise(6L * block);
      texture.write(blocks);
      ByteBuffer corner = probe.noise(2L * block);
      texture.write(new Region(across, down, 2 * across - 1, down - 1), corner);
      probe.expect(format.name(), blocks.put(4 * block, corner, 0, 2 * block), texture.read());
      return true;
    } catch (CompletionException e) {
      if (e.getCause() instanceof FramewireException refusal
          && refusal.reason() == Reason.UNSUPPORTED_FEATURE) {
        return false;
      }
      throw e;
    }
  }
}
