package dev.framewire.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.internal.ViewOptions;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewTest {
  private static final View VIEW = View.thumbnail(512);

  @Test
  void textAndMethodsMakeTheSameView() {
    View text = VIEW;
    for (String option :
        "size=640X480 orbit=-30,70.5,2e1 target=1,2,3 fov=45 orthographic=true skybox= exposure=2 tone-mapping=ACES background=#FF8000 quality=best shadow=1 animation=Walk time=0.5 variant=red channel=normal format=jpg format-quality=90"
            .split(" ")) {
      text = text.withOption(option.split("=")[0], option.split("=", -1)[1]);
    }
    assertThat(text)
        .isEqualTo(
            View.of(640, 480)
                .withCamera(
                    Camera.orbit(-30, 70.5, 20)
                        .withTarget(1, 2, 3)
                        .withFov(45)
                        .withOrthographic(true))
                .withSkybox(true)
                .withExposure(2)
                .withToneMapping(ToneMapping.ACES)
                .withBackground(0xFFFF8000)
                .withQuality(Quality.BEST)
                .withShadow(true)
                .withAnimation("Walk")
                .withTime(0.5)
                .withVariant("red")
                .withChannel(Channel.NORMAL)
                .withFormat(Format.JPEG)
                .withFormatQuality(90));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      value = {
        "size=0x10",
        "size=-1x5",
        "size=1x2x3",
        "size=5x",
        "size=1.5x2",
        "size=99999999999x1",
        "orbit=30",
        "orbit=NaN,70",
        "orbit=1,2,0",
        "orbit=1,2,3,4",
        "target=1,2",
        "target=1,2,1e999",
        "fov=180",
        "fov=30d",
        "exposure=-1",
        "time=Infinity",
        "background=red",
        "background=#12345",
        "quality=unspecified",
        "view=side",
        "skybox=maybe",
        "format=bmp",
        "format-quality=0"
      })
  void aBadValueIsRefusedWithItsNameAndWhatWasExpected(String name, String value) {
    assertThatThrownBy(() -> VIEW.withOption(name, value))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith(name + ": " + value + " (expected: ");
  }

  @Property(tries = 300, seed = "1")
  void anyTextIsTakenOrRefusedInOneLine(
      @ForAll @IntRange(max = 18) int option, @ForAll String value) {
    String name = ViewOptions.ALL.get(option).name();
    try {
      assertThat(VIEW.withOption(name, value).width()).isPositive();
    } catch (IllegalArgumentException e) {
      assertThat(e.getMessage()).startsWith(name + ": ").hasLineCount(1);
    }
  }

  @Test
  void aTurntableStartsAtTheViewAndKeepsItsFit() {
    List<View> views = View.turntable(4, VIEW.withCamera(Camera.orbit(10, 80)));
    assertThat(views)
        .extracting(view -> view.camera().theta())
        .containsExactly(10.0, 100.0, 190.0, 280.0);
    assertThat(views.get(1).camera()).isEqualTo(Camera.orbit(100, 80).withSteady(true));
  }

  @Test
  void namedViewsLookAlongTheAxes() {
    assertThat(Camera.view("front")).isEqualTo(Camera.orbit(0, 90));
    assertThat(Camera.view("right")).isEqualTo(Camera.orbit(90, 90));
    assertThat(Camera.view("top")).isEqualTo(Camera.orbit(0, 0));
    assertThat(Camera.view("iso").phi()).isBetween(54.73, 54.74);
  }
}
