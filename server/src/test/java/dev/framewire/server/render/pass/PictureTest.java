package dev.framewire.server.render.pass;

import static dev.framewire.server.render.pass.Models.at;
import static dev.framewire.server.render.pass.Models.ball;
import static dev.framewire.server.render.pass.Models.cube;
import static dev.framewire.server.render.pass.Models.opaque;
import static dev.framewire.server.render.pass.Models.unlit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.TestModels;
import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Material.AlphaMode;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a picture shows, against values that are known from the specifications. */
class PictureTest {
  private static final Material RED = unlit(AlphaMode.OPAQUE, Factor.BASE_COLOR, 1, 0, 0, 1);
  private static TestRenderer renderer;

  @BeforeAll
  static void start() {
    renderer = new TestRenderer(GlApi.GL);
  }

  @AfterAll
  static void stop() {
    renderer.close();
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, 0.214, 128",
    "NONE, 4, 255",
    "NEUTRAL, 0.254, 128",
    "NEUTRAL, 1, 240",
    "ACES, 0.18, 127"
  })
  void lightIsToneMappedAndEncoded(View.ToneMapping curve, double light, int expected) {
    Scene scene =
        new Models()
            .add(cube(), unlit(AlphaMode.OPAQUE, Factor.BASE_COLOR, light, light, light, 1))
            .scene();
    Pixels picture = renderer.draw(scene, Views.with(Views.FLAT, curve, false, false));
    assertThat(picture.centre().get(1)).isCloseTo(expected, within(1));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 0.2", "1, 0", "1, 0.5", "1, 1"})
  void aWhiteBallVanishesInUniformLight(double metallic, double roughness) {
    var grey = new BufferedImage(2, 1, BufferedImage.TYPE_INT_RGB);
    grey.setRGB(0, 0, 2, 1, new int[] {0xA0A0A0, 0xA0A0A0}, 0, 2);
    Scene scene =
        new Models()
            .add(ball(), opaque(Factor.METALLIC, metallic, Factor.ROUGHNESS, roughness))
            .scene();
    Pixels picture = draw(scene, grey, Views.with(Views.FLAT, View.ToneMapping.NONE, true, false));
    assertThat(
            Arrays.stream(picture.values())
                .map(pixel -> Math.abs((pixel & 255) - 0xA0))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void aMirrorShowsTheSideOfTheEnvironmentThatItFaces() {
    // +Z is at u = 0.75, and -Z at 0.25.
    var halves = new BufferedImage(16, 8, BufferedImage.TYPE_INT_RGB);
    IntStream.range(0, 128)
        .forEach(i -> halves.setRGB(i % 16, i / 16, i % 16 < 8 ? 0x0000FF : 0x00FF00));
    Scene mirror =
        new Models().add(cube(), opaque(Factor.METALLIC, 1, Factor.ROUGHNESS, 0)).scene();
    Pixels picture =
        draw(mirror, halves, Views.with(Views.FLAT, View.ToneMapping.NONE, true, false));
    assertThat(picture.centre()).containsExactly(0, 255, 0, 255);
    assertThat(picture.rgba(2, 48)).containsExactly(0, 0, 255, 255);
  }

  @Test
  void aPointLightFallsOffByTheInverseSquare() {
    Material matte = opaque(Factor.SPECULAR, 0);
    Scene scene =
        new Models()
            .add(cube(), matte)
            .light(at(0, 0, 3, 1), (float) (0.214 * 4 * Math.PI))
            .scene();
    var night = new BufferedImage(2, 1, BufferedImage.TYPE_INT_RGB);
    assertThat(draw(scene, night, Views.FLAT).centre().get(0)).isCloseTo(128, within(1));
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDARD", "BEST"})
  void edgesAreSmoothAndHaveNoFringe(View.Quality quality) {
    Material glowing =
        opaque(Factor.BASE_COLOR, 0, 0, 0, 1, Factor.SPECULAR, 0, Factor.EMISSIVE, 1, 0, 0);
    for (Material material : List.of(RED, glowing)) {
      int[] pixels =
          renderer
              .draw(new Models().add(ball(), material).scene(), Views.FLAT.withQuality(quality))
              .values();
      assertThat(Arrays.stream(pixels).map(pixel -> pixel >>> 24).distinct().count())
          .isGreaterThan(8);
      assertThat(Arrays.stream(pixels).filter(pixel -> pixel != 0))
          .allMatch(pixel -> (pixel & 0xFFFFFF) >= 0xFD && (pixel & 0xFFFFFF) <= 0xFF);
      double area = Arrays.stream(pixels).mapToDouble(pixel -> (pixel >>> 24) / 255.0).sum();
      assertThat(area).isCloseTo(Math.PI * 24 * 24, within(25.0));
    }
  }

  @Test
  void whereManyMaterialsMeetNoPixelHasAHole() {
    var models = new Models().add(cube(), opaque(), at(0, 0, -9, 5));
    for (int i = 0; i < 150; i++) {
      models.add(
          cube(),
          opaque(Factor.ROUGHNESS, i / 150.0),
          at(0.011 * (i % 15), 0.017 * (i / 15), 0, 0.006));
    }
    assertThat(Arrays.stream(renderer.draw(models.scene(), Views.FLAT).values()))
        .allMatch(pixel -> pixel >>> 24 == 255);
  }

  @Test
  void blendedSurfacesLieOverEachOtherFromFarToNear() {
    Scene scene =
        new Models()
            .add(cube(), unlit(AlphaMode.BLEND, Factor.BASE_COLOR, 0, 0, 1, 0.5), at(0, 0, 1, 0.4))
            .add(cube(), unlit(AlphaMode.BLEND, Factor.BASE_COLOR, 1, 0, 0, 0.5), at(0, 0, -1, 1))
            .scene();
    // A third of the light is red, and two thirds are blue.
    assertThat(renderer.draw(scene, Views.FLAT).centre()).containsExactly(156, 0, 213, 191);
  }

  @Test
  void transmissionShowsWhatIsBehindItAndIsNotDarkWithNothingThere() {
    Material clear = opaque(Factor.TRANSMISSION, 1, Factor.ROUGHNESS, 0);
    Scene scene = new Models().add(cube(), clear).add(cube(), RED, at(0, 0, -2, 0.3)).scene();
    Pixels picture = renderer.draw(scene, Views.FLAT);
    assertThat(picture.centre().get(0) - picture.centre().get(1)).isGreaterThan(150);
    assertThat(picture.rgba(30, 48).get(1)).isGreaterThan(180);
  }

  @Test
  void theDefaultViewShowsAWhiteCubesThreeFaces() {
    Pixels picture = renderer.draw(new Models().add(cube(), opaque()).scene(), Views.SMALL);
    int front = picture.rgba(30, 55).get(1);
    assertThat(picture.rgba(48, 14).get(1)).isBetween(front + 12, 250);
    assertThat(picture.rgba(78, 50).get(1)).isBetween(150, front - 12);
  }

  @ParameterizedTest
  @CsvSource({"0, 0.001", "0, 1000", "3e6, 1", "-1e9, 50"})
  void anyModelIsFramedAlike(double offset, double scale) {
    Pixels usual = renderer.draw(new Models().add(ball(), opaque()).scene(), Views.SMALL);
    Pixels moved =
        renderer.draw(
            new Models().add(ball(), opaque(), at(offset, offset, 0, scale)).scene(), Views.SMALL);
    assertThat(usual.covered().width()).isBetween(86, 94);
    assertThat(moved.differing(usual, 2)).isLessThan(0.002);
  }

  @Test
  void aMirroredNodeStillShowsItsOutside() {
    Pixels usual = renderer.draw(new Models().add(cube(), opaque()).scene(), Views.SMALL);
    Pixels mirrored =
        renderer.draw(new Models().add(cube(), opaque(), at(0, 0, 0, -1)).scene(), Views.SMALL);
    assertThat(mirrored.differing(usual, 2)).isLessThan(0.002);
  }

  @ParameterizedTest
  @CsvSource({"STEP, 0.25, 0", "LINEAR, 0.25, 6", "LINEAR, 9, 24", "CUBIC_SPLINE, 0.25, 4"})
  void anAnimationMovesItsNode(Animation.Interpolation interpolation, double time, int pixels) {
    float[] values = new float[interpolation == Animation.Interpolation.CUBIC_SPLINE ? 18 : 6];
    values[values.length == 6 ? 3 : 12] = 1;
    var track =
        new Animation.Track(
            0, Animation.Property.TRANSLATION, interpolation, new float[] {0, 1}, values);
    Scene scene = new Models().add(cube(), RED).animate(track).scene();
    Pixels picture = renderer.draw(scene, Views.FLAT.withChannel(Channel.ID).withTime(time));
    assertThat(picture.covered()).isEqualTo(new Region(24 + pixels, 24, 48, 48));
  }

  @Test
  void bestDarkensACornerAndAShadowLiesOnTheGround() {
    Scene scene = new Models().add(cube(), opaque()).add(cube(), opaque(), at(0, 2, 1, 1)).scene();
    int open = renderer.draw(scene, Views.FLAT).rgba(48, 28).get(1);
    assertThat(renderer.draw(scene, Views.FLAT.withQuality(View.Quality.BEST)).rgba(48, 28).get(1))
        .isLessThan(open - 20);

    View view = Views.with(Views.SMALL, View.ToneMapping.NONE, false, true);
    int[] pixels = renderer.draw(new Models().add(ball(), RED).scene(), view).values();
    assertThat(
            Arrays.stream(pixels)
                .filter(pixel -> pixel >>> 24 > 20 && (pixel & 0xFFFFFF) == 0)
                .count())
        .isGreaterThan(100);
  }

  @Test
  void aModelOutOfViewIsAWarning() {
    FramePlan plan =
        renderer.plan(new Models().add(cube(), RED, at(50, 0, 0, 1)).scene(), Views.FLAT);
    assertThat(plan.warnings()).extracting(Warning::code).containsExactly("EMPTY_PICTURE");
    assertThat(renderer.draw(plan).values()).containsOnly(0);
  }

  private static Pixels draw(Scene scene, BufferedImage sky, View view) {
    byte[] png = TestModels.png(sky);
    var environment =
        Environment.decode(
            ByteBuffer.allocateDirect(png.length).put(png).flip(),
            Limits.DEFAULT,
            new Cancellation());
    return renderer.draw(
        renderer.plan(
            Model.prepare(scene, new Cancellation()), environment, view, SceneOverrides.NONE));
  }
}
