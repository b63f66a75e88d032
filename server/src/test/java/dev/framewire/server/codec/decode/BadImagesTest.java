package dev.framewire.server.codec.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.texture.Ktx2;
import dev.framewire.server.codec.texture.Mipmaps;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BadImagesTest {
  private static final int MAX_TEXELS = 1 << 18;

  @Example
  void refusesWhatIsNoImage() {
    assertThatThrownBy(() -> Picture.decode(new byte[0])).hasMessageContaining("an empty file");
    assertThatThrownBy(() -> Picture.decode(WrittenFixtures.latin1("<html><body>Not found")))
        .hasMessageContaining("expected: one of PNG, JPEG");
  }

  @Example
  void refusesEveryKindOfFileThatIsCutShort() {
    for (Fixture fixture : Fixture.ALL) {
      for (int length : new int[] {3, 14, 30, fixture.file().length * 2 / 3}) {
        assertThatThrownBy(
                () -> Picture.decode(Arrays.copyOf(fixture.file(), length)),
                "%s at %d",
                fixture,
                length)
            .isInstanceOfSatisfying(
                Failure.class, e -> assertThat(e.reason()).isEqualTo(Reason.INVALID_IMAGE));
      }
    }
  }

  @Example
  void reportsAHugeSizeAndDoesNotDecodeIt() {
    int side = Integer.MAX_VALUE;
    byte[] file = WrittenFixtures.png(side, side, 6, new byte[0], new byte[1]);
    assertThat(Images.probe(ByteBuffer.wrap(file)).texels()).isEqualTo((long) side * side);
    assertThatThrownBy(() -> Picture.decode(file, 31, true))
        .isInstanceOfSatisfying(
            Failure.class, e -> assertThat(e.reason()).isEqualTo(Reason.LIMIT_EXCEEDED));
  }

  @Example
  void refusesAGifWithAHugeCanvas() {
    byte[] file = WrittenFixtures.latin1("GIF89a\0@\0@\0\0\0;");
    assertThatThrownBy(() -> Picture.decode(file, 8, true)).hasMessageContaining("texels of a GIF");
  }

  @Example
  void refusesAnEtc1sFileWithAnEmptyHuffmanTable() {
    byte[] file = NativeFixtures.ktx2(NativeFixtures.Basis.ETC1S, List.of(Picture.noise(8, 8, 1)));
    ByteBuffer ktx = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    ktx.putShort(ktx.getInt(64) + 40, (short) 0);
    assertThatThrownBy(() -> Picture.decode(file)).hasMessageContaining("codebooks are not valid");
  }

  @Example
  void anIndexPastABmpPaletteIsBlack() {
    byte[] file =
        WrittenFixtures.bytes(
            ByteOrder.LITTLE_ENDIAN,
            out -> {
              out.put(WrittenFixtures.latin1("BM"))
                  .putLong(0)
                  .putInt(58)
                  .putInt(40)
                  .putInt(4)
                  .putInt(1);
              out.putShort((short) 1)
                  .putShort((short) 8)
                  .position(54)
                  .putInt(0xff)
                  .putInt(0xff400100);
            });
    assertThat(Picture.decode(file).pixels())
        .containsExactly(0xffff0000, 0xff000000, 0xff000000, 0xff000000);
  }

  /** A texel left unwritten would show whatever another client had in that buffer. */
  @Property(seed = "1", tries = 100)
  void damagedFilesAreRefusedOrWrittenInFull(@ForAll long seed) {
    var random = new Random(seed);
    for (Fixture fixture : Fixture.ALL) {
      ByteBuffer file = Picture.direct(damage(fixture.file(), random));
      int shrink = random.nextInt(3);
      try {
        if (Images.probe(file).texels() <= MAX_TEXELS) {
          assertThat(decodeOver(file, shrink, 0).mismatch(decodeOver(file, shrink, -1)))
              .as(fixture.name())
              .isNegative();
          if (Ktx2.levels(file) > 0) {
            Ktx2.transcode(file, shrink, Ktx2.Blocks.values()[random.nextInt(4)]).close();
          }
        }
      } catch (Failure e) {
        assertThat(e.reason()).as(fixture.name()).isIn(Reason.INVALID_IMAGE, Reason.LIMIT_EXCEEDED);
      }
    }
  }

  private static ByteBuffer decodeOver(ByteBuffer file, int shrink, int old) {
    Images.Header header = Images.probe(file);
    int width = Mipmaps.side(header.width(), shrink);
    int height = Mipmaps.side(header.height(), shrink);
    ByteBuffer rgba = Picture.of(width, height, (x, y) -> old).buffer();
    Images.decode(file, shrink, true, rgba);
    return rgba;
  }

  private static byte[] damage(byte[] clean, Random random) {
    byte[] file = clean.clone();
    for (int i = random.nextInt(4); i >= 0; i--) {
      int at = random.nextInt(Math.min(file.length, 32 << (2 * random.nextInt(5))));
      int[] values = {
        0, 1, 0x7f, 0x80, 0xff, random.nextInt(), file[at] ^ (1 << random.nextInt(8))
      };
      file[at] = (byte) values[random.nextInt(values.length)];
    }
    return file;
  }
}
