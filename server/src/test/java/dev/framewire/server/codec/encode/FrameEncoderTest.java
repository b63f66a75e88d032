package dev.framewire.server.codec.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.codec.decode.Picture;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.zip.InflaterInputStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FrameEncoderTest {
  @Property(seed = "1", tries = 60)
  void losslessFormatsKeepEveryByte(
      @ForAll @IntRange(min = 1, max = 70) int width,
      @ForAll @IntRange(min = 1, max = 70) int height,
      @ForAll @IntRange(min = 1, max = 5) int strips,
      @ForAll boolean opaque) {
    Picture noise = Picture.noise(width, height, strips);
    Picture picture = opaque ? noise.opaque() : noise;
    int rows = strips * FrameEncoder.BAND_ROWS;
    byte[] png = picture.encode(OutputFormat.PNG, Channel.COLOR, 0, rows);
    assertThat(Picture.of(Picture.readWithJdk(png)).distance(picture)).isZero();
    assertThat(Images.probe(ByteBuffer.wrap(png)).hasAlpha()).isEqualTo(!opaque || rows < height);
    byte[] webp = picture.encode(OutputFormat.WEBP, Channel.COLOR, 100, rows);
    assertThat(Picture.decode(webp).distance(picture)).isZero();
    assertThat(picture.encode(OutputFormat.RAW, Channel.ID, 0, rows)).isEqualTo(picture.bytes());
  }

  @Property(seed = "1", tries = 80)
  void theSdksDecoderAndLibwebpReadTheSameAlphaFromAWebp(
      @ForAll @IntRange(min = 1, max = 60) int width,
      @ForAll @IntRange(min = 1, max = 256) int levels,
      @ForAll boolean lossless) {
    Picture picture = Picture.of(width, 9, (x, y) -> (x + y * width) % levels * 0x01010101);
    int[] alphas = alphas(picture);

    byte[] webp = picture.encode(OutputFormat.WEBP, lossless ? 100 : 85);

    assertThat(alphas(Picture.decode(webp))).isEqualTo(alphas);
    assertThat(alphas(Picture.of(Picture.readWithJdk(webp)))).isEqualTo(alphas);
  }

  private static int[] alphas(Picture picture) {
    return Arrays.stream(picture.pixels()).map(rgba -> rgba >>> 24).toArray();
  }

  @Property(seed = "1", tries = 60)
  void aJpegInBandsShowsWhatAWholeOneDoes(
      @ForAll @IntRange(min = 1, max = 70) int width,
      @ForAll @IntRange(min = 1, max = 200) int height,
      @ForAll @IntRange(min = 1, max = 3) int strips,
      @ForAll @IntRange(min = 75, max = 100) int quality) {
    Picture picture = Picture.noise(width, height, 1);
    byte[] banded = picture.encode(OutputFormat.JPEG, Channel.COLOR, quality, 16 * strips);
    Picture whole = Picture.of(Picture.readWithJdk(picture.encode(OutputFormat.JPEG, quality)));
    assertThat(Picture.of(Picture.readWithJdk(banded)).distance(whole)).isZero();
    assertThat(Picture.decode(banded).width()).isEqualTo(width);
  }

  @Example
  void aFineJpegKeepsColoredEdges() {
    Picture lines = Picture.of(32, 32, (x, y) -> x % 2 == 0 ? 0xff0000ff : 0xffff0000);
    assertThat(Picture.decode(lines.encode(OutputFormat.JPEG, 95)).distance(lines)).isLessThan(3);
  }

  @Example
  void pngAndJpegBandsLeaveAtOnce() {
    for (OutputFormat format : List.of(OutputFormat.PNG, OutputFormat.JPEG)) {
      var spec = new FrameEncoder.Spec(format, Channel.COLOR, 16384, 16384, 0, 0, 0);
      try (FrameEncoder encoder = FrameEncoder.open(spec)) {
        assertThat(Picture.take(encoder.encode(Picture.noise(16384, 16, 1).buffer())).length)
            .isGreaterThan(100_000);
      }
    }
  }

  @Example
  void onlyColorIsMarkedAsSrgb() {
    Picture picture = Picture.gradient(3, 3);
    assertThat(text(picture.encode(OutputFormat.PNG, 0))).contains("sRGB");
    assertThat(text(picture.encode(OutputFormat.PNG, Channel.NORMAL, 0, 3))).doesNotContain("sRGB");
  }

  @Example
  void aPngSpreadsDepthOverItsRange() {
    float[] depths = {0, 1, 2, 6, 10, 11};
    Picture picture = Picture.of(6, 1, (x, y) -> Float.floatToIntBits(depths[x]));
    byte[] png = picture.encode(OutputFormat.PNG, Channel.DEPTH, 0, 1);
    assertThat(Picture.readWithJdk(png).getRaster().getPixels(0, 0, 6, 1, new int[6]))
        .containsExactly(0, 1, 1, 32768, 65535, 65535);
    assertThat(text(png)).contains("tEXtdepth-range\0" + "2.0 10.0");
  }

  @Example
  void aPngShowsIdsAsOpaqueColors() {
    byte[] png =
        new Picture(3, 1, new int[] {0, 1, 0x030201}).encode(OutputFormat.PNG, Channel.ID, 0, 1);
    assertThat(Picture.decode(png).pixels()).containsExactly(0, 0xff000001, 0xff030201);
  }

  @Example
  void anExrIndexesEachLineOfFloats() {
    Picture depth = Picture.of(5, 37, (x, y) -> Float.floatToIntBits(x + y / 64f));
    byte[] file = depth.encode(OutputFormat.EXR, Channel.DEPTH, 0, 16);
    assertThat(file).isEqualTo(depth.encode(OutputFormat.EXR, Channel.DEPTH, 0, 37));
    ByteBuffer exr = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    int at = 8;
    while (file[at] != 0) {
      at = text(file).indexOf(0, text(file).indexOf(0, at) + 1) + 1;
      at += 4 + exr.getInt(at);
    }
    for (int y = 0; y < 37; y++) {
      int line = (int) exr.getLong(at + 1 + 8 * y);
      assertThat(List.of(exr.getInt(line), exr.getInt(line + 4))).containsExactly(y, 20);
      assertThat(exr.getFloat(line + 8 + 16)).isEqualTo(4 + y / 64f);
    }
  }

  @Example
  void refusesWhatAFormatCannotHold() {
    assertThatThrownBy(() -> OutputFormat.WEBP.check(Channel.COLOR, 16384, 1))
        .hasMessage("width: 16384 (expected: 1 to 16383 for webp)");
    assertThatThrownBy(() -> OutputFormat.JPEG.check(Channel.DEPTH, 1, 1))
        .hasMessage("format: jpeg (expected: one of png, raw, exr for the depth channel)");
    assertThatThrownBy(() -> Picture.gradient(2, 20).encode(OutputFormat.PNG, Channel.COLOR, 0, 8))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Example
  void encodesOneRegion() throws IOException {
    Picture picture = Picture.gradient(101, 67).opaque();
    Picture part = Picture.of(33, 20, (x, y) -> picture.at(x + 68, y + 47));
    var region = new Region(68, 47, 33, 20);
    ByteBuffer rgba = picture.buffer();
    for (OutputFormat format : List.of(OutputFormat.JPEG, OutputFormat.WEBP, OutputFormat.PNG)) {
      byte[] file = Picture.take(FrameEncoder.encodeRegion(rgba, 101, region, format, 90));
      assertThat(Picture.decode(file).distance(part)).isLessThan(2);
    }
    byte[] raw = Picture.take(FrameEncoder.encodeRegion(rgba, 101, region, OutputFormat.RAW, 0));
    try (var stream = new InflaterInputStream(new ByteArrayInputStream(raw))) {
      assertThat(stream.readAllBytes()).isEqualTo(part.bytes());
    }
    assertThatThrownBy(() -> Tiles.hash(rgba, 101, new Region(68, 48, 33, 20)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Property(seed = "1", tries = 300)
  void aTileChangesWithAnyBitInsideIt(
      @ForAll @IntRange(max = 12) int x,
      @ForAll @IntRange(max = 6) int y,
      @ForAll @IntRange(max = 31) int bit) {
    Picture picture = Picture.gradient(13, 7);
    ByteBuffer before = picture.buffer();
    picture.pixels()[y * 13 + x] ^= 1 << bit;
    ByteBuffer after = picture.buffer();
    var tile = new Region(1, 2, 11, 4);
    boolean outside = x < 1 || x > 11 || y < 2 || y > 5;
    assertThat(Tiles.equal(before, after, 13, tile)).isEqualTo(outside);
    assertThat(Tiles.hash(before, 13, tile) == Tiles.hash(after, 13, tile)).isEqualTo(outside);
  }

  private static String text(byte[] file) {
    return new String(file, StandardCharsets.ISO_8859_1);
  }
}
