package dev.framewire.server.codec.texture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.codec.Srgb;
import dev.framewire.server.codec.decode.Picture;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MipmapsTest {
  @Example
  void averagesColorsAsLightAndDataAsNumbers() {
    Picture stripes = Picture.of(2, 2, (x, y) -> x == 0 ? 0xff000000 : 0xfffefefe);
    assertThat(stripes.halved(true).pixels()).containsExactly(0xffbbbbbb);
    assertThat(stripes.halved(false).pixels()).containsExactly(0xff7f7f7f);
  }

  @Property(seed = "1", tries = 50)
  void transparentTexelsDoNotBleed(
      @ForAll @IntRange(min = 2, max = 9) int width,
      @ForAll @IntRange(min = 1, max = 9) int height) {
    Picture redOnGreen = Picture.of(width, height, (x, y) -> x % 2 == 0 ? 0xff0000ff : 0x0000ff00);
    assertThat(redOnGreen.halved(true).opaque().pixels()).containsOnly(0xff0000ff);
  }

  @Property(seed = "1", tries = 300)
  void aFlatImageKeepsItsValue(
      @ForAll @IntRange(min = 1, max = 9) int width,
      @ForAll @IntRange(min = 1, max = 9) int height,
      @ForAll int pixel,
      @ForAll boolean srgb) {
    assertThat(Picture.of(width, height, (x, y) -> pixel).halved(srgb).pixels())
        .containsOnly(pixel);
  }

  @Example
  void anOddSideLosesNoTexel() {
    var line = new Picture(5, 1, new int[] {0, 0, 100, 0, 200});
    assertThat(line.halved(false).pixels()).containsExactly(20, 100);
    assertThat(new Picture(1, 5, line.pixels()).halved(false).pixels()).containsExactly(20, 100);
  }

  @Example
  void everySrgbValueSurvivesLinearLight() {
    for (int value = 0; value < 256; value++) {
      assertThat(Srgb.encode(Srgb.linear(value))).isEqualTo(value);
    }
  }
}
