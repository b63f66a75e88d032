package dev.framewire.server.golden;

import static dev.framewire.server.golden.Gltf.floats;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.client.Camera;
import dev.framewire.client.Environment;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Quality;
import dev.framewire.client.Scene;
import dev.framewire.client.ToneMapping;
import dev.framewire.client.View;
import dev.framewire.client.Warning;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import java.awt.image.BufferedImage;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Light, shadows and occlusion through a real server, against what geometry says they must be. */
class LightingTest {
  private static final String WHITE =
      "{pbrMetallicRoughness: {metallicFactor: 0}, extensions: {KHR_materials_specular: {specularFactor: 0}}}";

  /**
   * From straight above and in parallel, from -2 to 2 at 16 pixels a unit, with +X to the right.
   */
  private static final View TOP =
      View.of(64, 64)
          .withToneMapping(ToneMapping.NONE)
          .withCamera(
              Camera.orbit(0, 0.001, 20)
                  .withTarget(0, 0, 0)
                  .withFov(Math.toDegrees(2 * Math.atan(0.1)))
                  .withOrthographic(true));

  private static final Environment NOISE =
      Environment.of(TestModels.png(TestModels.noise(8, 4, 3)));

  private static TestServer server;
  private static FramewireClient client;

  @BeforeAll
  static void start() {
    server = new TestServer();
    client = server.client();
  }

  @AfterAll
  static void stop() throws Exception {
    server.close();
  }

  /** At the best quality this covers the environment's shadows too. */
  @ParameterizedTest
  @EnumSource(names = {"STANDARD", "BEST"})
  void turningTheEnvironmentWithTheCameraChangesNothing(Quality quality) {
    Scene scene = open(roundStage());
    View view = View.of(40, 40).withEnvironment(NOISE).withSkybox(true).withQuality(quality);
    BufferedImage before = scene.render(view.withCamera(orbit(0))).toImage();
    View turned = view.withCamera(orbit(90));
    assertThat(GoldenTest.differing(before, scene.render(turned).toImage())).isGreaterThan(0.5);
    Frame both = scene.render(turned.withOption("environment-rotation", "90"));
    assertThat(GoldenTest.differing(before, both.toImage())).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void theEnvironmentsIntensityScalesItsLightAndTheSkybox(double factor) {
    Scene scene = open(roundStage());
    View view = View.of(40, 40).withEnvironment(NOISE).withSkybox(true).withCamera(orbit(0));
    Frame dimmed = scene.render(view.withOption("environment-intensity", "" + factor));
    Frame exposed = scene.render(view.withExposure(Math.max(factor, 1e-6)));
    assertThat(GoldenTest.differing(dimmed.toImage(), exposed.toImage())).isZero();
  }

  @Test
  void anOffAxisPictureIsPartOfAWiderOne() {
    Scene scene = open(roundStage());
    View view = View.of(96, 96).withEnvironment(NOISE).withSkybox(true).withCamera(orbit(0));
    Frame wide = scene.render(view.withOption("intrinsics", "150,110,47.5,47.5"));
    Frame part = scene.render(view.withSize(64, 66).withOption("intrinsics", "150,110,17.5,47.5"));
    // Occlusion cannot see what lies beyond a picture, so the borders are left out.
    assertThat(
            GoldenTest.differing(
                wide.toImage().getSubimage(38, 0, 56, 58),
                part.toImage().getSubimage(8, 0, 56, 58)))
        .isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        // A slab from x = -1 to 0, at a height of 1, shades the floor as far as the last number.
        "STANDARD | 'type': 'directional', 'direction': [1, -1, 0], 'intensity': 3 | 1",
        "DRAFT | 'type': 'directional', 'direction': [1, -1, 0], 'intensity': 3 | 1",
        "STANDARD | 'type': 'spot', 'position': [-3, 3, 0], 'direction': [1, -1, 0], 'intensity': 90, 'inner_cone_angle': 0.7 | 1.5"
      })
  void aLightsShadowFallsWhereItsRaysSay(Quality quality, String light, double end) {
    View view = TOP.withQuality(quality).withOption("environment-intensity", "0");
    BufferedImage lit = slab("{" + light + "}").render(view).toImage();
    BufferedImage shaded = slab("{" + light + ", 'shadow': true}").render(view).toImage();
    int edge = (int) (32 + 16 * end);
    assertThat(green(lit, edge - 6, 32)).isGreaterThan(100);
    assertThat(green(shaded, edge - 6, 32)).isLessThan(3);
    assertThat(green(shaded, edge - 1, 32))
        .as("the penumbra")
        .isBetween(10, green(lit, edge - 1, 32) - 10);
    // Nothing shades itself, and the rest of the floor is as bright as before.
    assertThat(
            GoldenTest.differing(lit.getSubimage(0, 0, 64, 16), shaded.getSubimage(0, 0, 64, 16)))
        .isZero();
    assertThat(green(shaded, 24, 32)).isEqualTo(green(lit, 24, 32));
    assertThat(green(shaded, edge + 5, 32)).isEqualTo(green(lit, edge + 5, 32));
  }

  @Test
  void tooManyShadowsAreAWarning() {
    String light = "{'type': 'directional', 'direction': [1, -1, 0], 'shadow': true}";
    Frame frame = slab(String.join(",", Collections.nCopies(9, light))).render(TOP);
    assertThat(frame.warnings()).extracting(Warning::code).containsExactly("TOO_MANY_LIGHTS");
  }

  @Test
  void aPocketInAnUntexturedPartIsDarkerThanTheFaceAroundIt() {
    BufferedImage plain = open(pocket(false)).render(TOP).toImage();
    assertThat(green(plain, 32, 32)).isLessThan(green(plain, 10, 10) - 20);
    assertThat(green(plain, 40, 32)).isCloseTo(green(plain, 10, 10), within(1));
    BufferedImage textured = open(pocket(true)).render(TOP).toImage();
    assertThat(green(textured, 32, 32)).isCloseTo(green(textured, 10, 10), within(1));
  }

  @Test
  void aWhitePartStandsOutFromAWhitePage() {
    var model = new Gltf();
    BufferedImage picture =
        open(model.show(model.ball(), WHITE, "name: b")).render(View.of(48, 48)).toImage();
    IntStream opaque =
        IntStream.of(picture.getRGB(0, 0, 48, 48, null, 0, 48)).filter(argb -> argb >>> 24 == 255);
    assertThat(opaque.map(argb -> argb & 255).summaryStatistics().getMax()).isBetween(210, 238);
  }

  @Test
  void theGroundShadowOfAThinPostHasNoStreaks() {
    var model = new Gltf();
    model.show(model.ball(), WHITE, "scale: [0.25, 3, 0.25]");
    BufferedImage picture = open(model).render(TOP.withShadow(true)).toImage();
    for (int radius = 7; radius <= 13; radius += 2) {
      var ring = new IntSummaryStatistics();
      for (int i = 0; i < 64 * 64; i++) {
        if (Math.abs(Math.hypot(i % 64 - 31.5, Math.floorDiv(i, 64) - 31.5) - radius) < 0.3) {
          ring.accept(picture.getRGB(i % 64, i / 64) >>> 24);
        }
      }
      assertThat(ring.getMin())
          .as("at %d", radius)
          .isPositive()
          .isGreaterThanOrEqualTo(ring.getMax() - 2);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "90, 90, '0, 0, 0, 1', ff0000",
    "0, 0.01, '0, 0, 0, 1', 00ff00",
    "0, 90, '0, 0, 0, 1', 0000ff",
    "180, 90, '0, 0.70711, 0, 0.70711', ff0000"
  })
  void aModelsOwnImageBasedLightIsItsEnvironment(
      double theta, double phi, String rotation, String rgb) {
    var model = new Gltf();
    // RGBD: with an alpha of 0.2, these are five times as bright as white.
    List<Integer> faces =
        IntStream.of(0x33ff0000, 0x33000000, 0x3300ff00, 0x33000000, 0x330000ff, 0x33000000)
            .mapToObj(model::plainImage)
            .toList();
    model.imageLight(
        "{intensity: 0.2, rotation: [%s], specularImageSize: 4, specularImages: [%s]}",
        rotation, faces);
    Scene mirror =
        open(model.show(model.ball(), "{pbrMetallicRoughness: {roughnessFactor: 0}}", "name: b"));
    View view =
        View.of(33, 33).withToneMapping(ToneMapping.NONE).withCamera(Camera.orbit(theta, phi));
    int seen = mirror.render(view).toImage().getRGB(16, 16);
    for (int shift = 0; shift < 24; shift += 8) {
      assertThat(seen >> shift & 255)
          .isCloseTo(Integer.parseInt(rgb, 16) >> shift & 255, within(20));
    }
    assertThat(mirror.render(view.withEnvironment(NOISE)).toImage().getRGB(16, 16))
        .isNotEqualTo(seen);
  }

  /** It looks the same from every side: a shiny ball on a dish. */
  private static Gltf roundStage() {
    var model = new Gltf();
    String shiny = "{pbrMetallicRoughness: {metallicFactor: 0.5, roughnessFactor: 0.3}}";
    return model
        .show(model.ball(), shiny, "translation: [0, 0.8, 0], scale: [0.6, 0.6, 0.6]")
        .show(model.ball(), WHITE, "scale: [1.5, 0.1, 1.5]");
  }

  /** A level face with a square pocket in its middle. */
  private static Gltf pocket(boolean textured) {
    var model = new Gltf();
    String face =
        model.surface(
            (u, v) ->
                floats(
                    4 * u - 2,
                    Math.max(Math.abs(u - 0.5), Math.abs(v - 0.5)) < 0.06 ? -0.5 : 0,
                    4 * v - 2),
            "");
    String texture =
        textured
            ? "baseColorTexture: {index: %d}".formatted(model.checker(0xa0a0a0, 0xa0a0a0))
            : "baseColorFactor: [0.3, 0.3, 0.3, 1]";
    return model.show(
        face, "{pbrMetallicRoughness: {metallicFactor: 0, " + texture + "}}", "name: p");
  }

  private static Scene slab(String lights) {
    var model = new Gltf();
    model.show(model.floor(), WHITE, "scale: [2, 2, 2]");
    model.show(model.floor(), WHITE, "scale: [0.5, 0.5, 0.5], translation: [-0.5, 1, 0]");
    String file =
        "{'framewire_scene': 1, 'objects': [{'name': 'm', 'model': 'm.gltf'}], 'lights': ["
            + lights
            + "]}";
    return client.open(
        "a.scene.json",
        Map.of("a.scene.json", file.replace('\'', '"').getBytes(UTF_8), "m.gltf", model.bytes()));
  }

  private static Camera orbit(double theta) {
    return Camera.orbit(theta, 60, 7).withTarget(0, 0.4, 0);
  }

  private static Scene open(Gltf model) {
    return client.open("m.gltf", Map.of("m.gltf", model.bytes()));
  }

  private static int green(BufferedImage picture, int x, int y) {
    return picture.getRGB(x, y) >> 8 & 255;
  }
}
