package dev.framewire.server.codec.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.HdrImage;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.ffi.SystemLibrary;
import dev.framewire.server.codec.texture.Ktx2;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImagesTest {
  static List<Fixture> fixtures() {
    return Fixture.ALL;
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void decodesEveryKind(Fixture fixture) {
    Images.Header header = Images.probe(ByteBuffer.wrap(fixture.file()));
    assertThat(header.type()).isEqualTo(fixture.type());
    if (!header.hasAlpha()) {
      assertThat(fixture.expected().distance(fixture.expected().opaque())).isZero();
    }
    assertThat(Picture.decode(fixture.file()).distance(fixture.expected()))
        .isLessThanOrEqualTo(fixture.tolerance());
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void shrinksAsHalvingWould(Fixture fixture) {
    for (boolean srgb : new boolean[] {false, true}) {
      Picture expected = Picture.decode(fixture.file());
      for (int shrink = 1; shrink <= 7; shrink++) {
        expected = expected.halved(srgb);
        assertThat(Picture.decode(fixture.file(), shrink, srgb).distance(expected))
            .as("shrink %d, sRGB %b", shrink, srgb)
            .isLessThanOrEqualTo(fixture.tolerance() == 0 ? 0 : 8);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4, 6})
  void undoesEveryPngFilterAsSpngDoes(int colorType) {
    int lineBytes = 1 + 37 * new int[] {1, 3, 2, 4}[colorType / 2];
    var random = new Random(colorType);
    byte[] lines = new byte[lineBytes * 100];
    for (int i = 0; i < lines.length; i++) {
      lines[i] = (byte) random.nextInt(i % lineBytes == 0 ? 5 : i < lines.length / 2 ? 2 : 256);
    }
    byte[] file = WrittenFixtures.png(37, 100, colorType, new byte[0], lines);
    ByteBuffer encoded = Picture.direct(file).slice();
    ByteBuffer rgba = ByteBuffer.allocateDirect(4 * 37 * 100);
    var target = new DecodeTarget(Pixels.of(rgba, 37, 100), 0, false);
    PngDecoder.decodeAny(encoded, Images.probe(encoded), target);
    assertThat(Picture.decode(file).pixels()).isEqualTo(Picture.of(37, 100, rgba).pixels());
  }

  @Test
  void predictsAsPaethForEveryInput() {
    for (int i = 0; i < 1 << 24; i++) {
      int a = i & 255;
      int b = i >> 8 & 255;
      int c = i >> 16;
      long lanes = PngUnfilter.predict(a | (long) c << 16, b | (long) a << 16, c | (long) b << 16);
      if (lanes != (paeth(a, b, c) | paeth(c, a, b) << 16)) {
        throw new AssertionError(a + ", " + b + ", " + c);
      }
    }
  }

  private static int paeth(int a, int b, int c) {
    int toA = Math.abs(b - c);
    int toB = Math.abs(a - c);
    int toC = Math.abs(a + b - 2 * c);
    return toA <= toB && toA <= toC ? a : toB <= toC ? b : c;
  }

  @Test
  void acceptsAJpegWithStrayBytesOrNoEndMarker() {
    byte[] clean = Picture.gradient(32, 24).encode(OutputFormat.JPEG, 90);
    int frame = JpegMarkers.frame(ByteBuffer.wrap(clean));
    byte[] stray =
        WrittenFixtures.bytes(
            ByteOrder.BIG_ENDIAN,
            out -> out.put(clean, 0, frame).putInt(7).put(clean, frame, clean.length - frame));
    assertThat(Picture.decode(stray, 2, false).distance(Picture.decode(clean, 2, false))).isZero();
    byte[] open = Arrays.copyOf(clean, clean.length - 2);
    assertThat(Picture.decode(open).distance(Picture.decode(clean))).isZero();
  }

  @ParameterizedTest
  @EnumSource(NativeFixtures.Basis.class)
  void takesTheMipLevelsOfBasisFiles(NativeFixtures.Basis basis) {
    List<Picture> levels =
        List.of(flat(20, 12, 0xff0000ff), flat(10, 6, 0xff00ff00), flat(5, 3, 0x80ff0000));
    byte[] file = NativeFixtures.ktx2(basis, levels);
    assertThat(Picture.decode(file, 1, true).distance(levels.get(1))).isLessThan(3);
    assertThat(Picture.decode(file, 3, true).distance(flat(2, 1, 0x80ff0000))).isLessThan(3);
    assertThat(Ktx2.levels(ByteBuffer.wrap(file))).isEqualTo(3);
    for (Ktx2.Blocks blocks : Ktx2.Blocks.values()) {
      try (Ktx2.Levels result = Ktx2.transcode(Picture.direct(file), 1, blocks)) {
        assertThat(result.levels())
            .map(level -> List.of(level.width(), level.height(), level.blocks().remaining()))
            .containsExactly(List.of(10, 6, 96), List.of(5, 3, 32));
      }
    }
  }

  @Test
  void takesTheMipLevelsOfDdsFiles() {
    byte[] data =
        WrittenFixtures.bytes(
            ByteOrder.BIG_ENDIAN,
            out -> out.put(flat(4, 2, -1).bytes()).put(flat(2, 1, 7).bytes()));
    byte[] file = WrittenFixtures.dds(4, 2, 2, 0, data);
    assertThat(Picture.decode(file, 1, false).pixels()).containsExactly(7, 7);
  }

  /** The checksums are of what Pillow 9.4 makes of the same blocks. */
  @ParameterizedTest
  @CsvSource({
    "71, 261697047",
    "74, 2000628111",
    "77, 1131038696",
    "80, 4027365548",
    "98, 1146020917"
  })
  void decodesRandomBlocksAsPillowDoes(int format, long checksum) {
    byte[] blocks = Picture.noise(128, 128, 1).bytes();
    for (int i = 0; i < blocks.length; i += 16) {
      blocks[i] = (byte) ((blocks[i] | 1) << (i / 16 % 8));
    }
    var crc = new CRC32();
    crc.update(Picture.decode(WrittenFixtures.dds(256, 256, 1, format, blocks)).bytes());
    assertThat(crc.getValue()).isEqualTo(checksum);
  }

  @Test
  void keepsTheLightOfAnEnvironment() {
    Picture rgbe = Picture.of(9, 3, (x, y) -> x + y == 0 ? Pixels.pack(128, 64, 0, 146) : 0);
    ByteBuffer file = ByteBuffer.wrap(WrittenFixtures.radiance(rgbe, "-+", true));
    assertThat(Images.decodeLinear(file, 0).rgb()).startsWith(131072, 65536, 0, 0);
    HdrImage small = Images.decodeLinear(file, 1);
    assertThat(small.rgb()).hasSize(4 * 3);
    assertThat(small.rgb()[0] / 4).isBetween(131071f / 27, 131073f / 27);
    ByteBuffer turned = ByteBuffer.wrap(WrittenFixtures.radiance(rgbe, "+-", true));
    assertThat(Images.decodeLinear(turned, 0).rgb()).endsWith(0, 131072, 65536, 0);
  }

  @Test
  void expandsTheOlderRunsOfRadianceFiles() {
    byte[] file = WrittenFixtures.latin1("#?RGBE\n\n-Y 1 +X 3\n\200\0\0\201\1\1\1\2");
    assertThat(Images.decodeLinear(ByteBuffer.wrap(file), 0).rgb())
        .containsExactly(1, 0, 0, 1, 0, 0, 1, 0, 0);
  }

  @Test
  void linearizesAnOrdinaryImage() {
    ByteBuffer file = ByteBuffer.wrap(flat(2, 1, 0xff00bcff).encode(OutputFormat.PNG, 0));
    float[] rgb = Images.decodeLinear(file, 0).rgb();
    assertThat(rgb).startsWith(1).endsWith(0);
    assertThat(rgb[4]).isBetween(0.502f, 0.504f);
  }

  @Test
  void refusesALibavifWhoseSizeLimitIsElsewhere() {
    long decoder = SystemLibrary.AVIF.create("avifDecoderCreate");
    try {
      assertThatThrownBy(() -> AvifDecoder.limitSize(decoder, new AvifDecoder.Layout(4, 40), 1))
          .hasMessageContaining("AVIF is off");
      assertThatThrownBy(() -> AvifDecoder.Layout.of("libavif.so.17"))
          .hasMessageContaining("AVIF is off");
    } finally {
      SystemLibrary.AVIF.call("avifDecoderDestroy", decoder);
    }
  }

  @Test
  void namesThePackageOfAMissingLibrary() {
    var library = new SystemLibrary("AVIF", "libabsent1", List.of("libframewire-absent.so.1"));
    assertThatThrownBy(() -> library.call("f"))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("install the package libabsent1");
  }

  @Test
  void decodesEveryImageOfTheCorpus() throws IOException {
    String corpus = System.getProperty("framewire.corpus", "");
    assumeFalse(corpus.isEmpty());
    List<Path> images;
    try (Stream<Path> files = Files.walk(Path.of(corpus))) {
      images =
          files.filter(f -> f.toString().matches("(?i).*\\.(png|jpe?g|webp|ktx2|hdr)")).toList();
    }
    assertThat(images).isNotEmpty();
    for (Path image : images) {
      byte[] file = Files.readAllBytes(image);
      Picture large = Picture.decode(file, 3, true);
      assertThat(Picture.decode(file, 4, true).distance(large.halved(true)))
          .as(image.toString())
          .isLessThan(12);
    }
  }

  private static Picture flat(int width, int height, int pixel) {
    return Picture.of(width, height, (x, y) -> pixel);
  }
}
