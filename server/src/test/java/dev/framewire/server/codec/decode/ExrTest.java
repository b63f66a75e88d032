package dev.framewire.server.codec.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.encode.FrameEncoder;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The writer and tinyexr are each other's check. */
class ExrTest {
  private static final int ONE = 0x3c00;

  /** Two rows of two pixels: (0.5, 2, 1024), (infinity, -1, NaN), then black and white. */
  private static final int[] HALVES = {
    0x3800, 0x4000, 0x6400, ONE, 0x7c00, 0xbc00, 0x7e00, ONE, 0, 0, 0, 0, ONE, ONE, ONE, ONE
  };

  private static byte[] write(Channel channel, int side, ByteBuffer rows) {
    var spec = new FrameEncoder.Spec(OutputFormat.EXR, channel, side, side, 0, 0, 0);
    try (FrameEncoder encoder = FrameEncoder.open(spec);
        NativeBytes out = encoder.encode(rows)) {
      byte[] file = new byte[out.size()];
      out.buffer().get(file);
      return file;
    }
  }

  private static byte[] color() {
    ByteBuffer rows = ByteBuffer.allocateDirect(32).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(HALVES).forEach(half -> rows.putShort((short) half));
    return write(Channel.COLOR, 2, rows.flip());
  }

  private static float[] read(byte[] file, int shrink) {
    return Images.decodeLinear(ByteBuffer.wrap(file), shrink).rgb();
  }

  @Test
  void linearColourComesBackFiniteAndNotNegative() {
    assertThat(read(color(), 0)).containsExactly(0.5f, 2, 1024, 65504, 0, 0, 0, 0, 0, 1, 1, 1);
    assertThat(read(color(), 1)).endsWith(0.75f, 256.25f);
  }

  @Test
  void aTextureIsEncodedOnlyIfItIsColour() {
    assertThat(Picture.decode(color()).pixels()[0]).isEqualTo(0xffffffbc);
    ByteBuffer data = ByteBuffer.allocateDirect(16);
    Images.decode(ByteBuffer.wrap(color()), 0, false, data);
    assertThat(data.get(0) & 255).isEqualTo(128);
  }

  @Test
  void oneChannelIsGrey() {
    ByteBuffer depth =
        ByteBuffer.allocateDirect(4).order(ByteOrder.LITTLE_ENDIAN).putFloat(0, 7.25f);
    assertThat(read(write(Channel.DEPTH, 1, depth), 0)).containsExactly(7.25f, 7.25f, 7.25f);
  }

  @Test
  void namesWhatItCannotRead() {
    byte[] dwab = color();
    dwab[new String(dwab, ISO_8859_1).lastIndexOf("compression") + 16] = 9;
    assertThatThrownBy(() -> read(dwab, 0)).hasMessageContainingAll("DWAB", "ZIP or PIZ");
    byte[] parts = color();
    parts[5] |= 0x10;
    assertThatThrownBy(() -> read(parts, 0)).hasMessageContaining("several parts");
    assertThatThrownBy(() -> read(Arrays.copyOf(color(), color().length - 9), 0))
        .hasMessageContaining("the EXR image is damaged");
  }

  @Test
  void damageIsAFailureOrAPicture() {
    var random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      byte[] file = color();
      file[random.nextInt(file.length)] = (byte) random.nextInt();
      try {
        if (Images.probe(ByteBuffer.wrap(file)).texels() < 1 << 16) {
          assertThat(read(file, 0)).doesNotContain(Float.NaN);
        }
      } catch (Failure e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 1900);
  }
}
