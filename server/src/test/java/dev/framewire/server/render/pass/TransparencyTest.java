package dev.framewire.server.render.pass;

import static dev.framewire.server.render.pass.Models.at;
import static dev.framewire.server.render.pass.Models.cube;
import static dev.framewire.server.render.pass.Models.opaque;
import static dev.framewire.server.render.pass.Models.unlit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material.AlphaMode;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Surfaces that show what is behind them are drawn in their true order. */
class TransparencyTest {
  private static final View LINEAR = Views.FLAT.withSize(32, 32).with(view -> view.linear = true);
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
  @CsvSource({"STANDARD, 2, 0.004", "STANDARD, 5, 0.004", "STANDARD, 12, 0.05", "BEST, 9, 0.01"})
  void layersOfOneMeshBlendFromFarToNearInAnyOrder(
      View.Quality quality, int count, double tolerance) {
    var random = new Random(count);
    List<float[]> layers = new ArrayList<>();
    double[] expected = new double[4];
    for (int i = 0; i < count; i++) {
      float alpha = 0.3f + 0.4f * random.nextFloat();
      float[] layer = {
        random.nextFloat(), random.nextFloat(), random.nextFloat(), alpha, 0.1f * i - 0.5f, 0
      };
      layers.add(layer);
      Arrays.setAll(expected, c -> (c == 3 ? alpha : alpha * layer[c]) + (1 - alpha) * expected[c]);
    }
    for (int order = 0; order < 2; order++) {
      Collections.shuffle(layers, random);
      double[] drawn = renderer.draw(sheets(layers), LINEAR.withQuality(quality)).linear(16, 16);
      assertThat(drawn).containsExactly(expected, within(tolerance));
    }
  }

  @Test
  void surfacesThatCrossChangePlaces() {
    Pixels picture =
        renderer.draw(
            sheets(
                List.of(
                    new float[] {1, 0, 0, 0.5f, 0, 0.5f}, new float[] {0, 0, 1, 0.5f, 0, -0.5f})),
            LINEAR);
    assertThat(picture.linear(20, 16))
        .containsExactly(new double[] {0.5, 0, 0.25, 0.75}, within(0.002));
    assertThat(picture.linear(12, 16))
        .containsExactly(new double[] {0.25, 0, 0.5, 0.75}, within(0.002));
  }

  @Test
  void opaqueTexelsHideAllBehindThem() {
    List<float[]> layers = new ArrayList<>(List.<float[]>of(new float[] {0, 1, 0, 1, 0, 0}));
    for (int i = 1; i < 8; i++) {
      layers.add(new float[] {1, 0, 0, 1, -0.1f * i, 0});
      layers.add(new float[] {0, 0, 1, 0.01f, 0.1f * i, 0});
    }
    assertThat(renderer.draw(sheets(layers), LINEAR).linear(16, 16))
        .containsExactly(new double[] {0, 0.932, 0.068, 1}, within(0.004));
  }

  @Test
  void aDecalOnAnOpaqueFaceIsBlendedOnce() {
    Scene scene =
        new Models()
            .add(cube(), unlit(AlphaMode.OPAQUE, Factor.BASE_COLOR, 1, 0, 0, 1))
            .add(cube(), unlit(AlphaMode.BLEND, Factor.BASE_COLOR, 0, 0, 1, 0.5))
            .scene();
    assertThat(renderer.draw(scene, LINEAR).linear(16, 16))
        .containsExactly(new double[] {0.5, 0, 0.5, 1}, within(0.002));
  }

  @Test
  void transmissiveSurfacesShowEachOtherAtBestInAnyRegion() {
    Scene scene =
        new Models()
            .add(cube(), opaque(Factor.TRANSMISSION, 1, Factor.ROUGHNESS, 0))
            .add(
                cube(),
                opaque(Factor.TRANSMISSION, 1, Factor.ROUGHNESS, 0, Factor.BASE_COLOR, 1, 0, 0, 1),
                at(0, 0, -1.5, 0.4))
            .scene();
    FramePlan plan =
        renderer.plan(scene, Views.FLAT.withSize(32, 32).withQuality(View.Quality.BEST));
    for (Region region : List.of(plan.frame(), new Region(12, 12, 8, 8))) {
      List<Integer> centre = renderer.draw(plan, region).centre();
      assertThat(centre.get(0) - centre.get(1)).isGreaterThan(80);
    }
  }

  /** One mesh of large triangles, each given as its RGBA, its z, and its slope along x. */
  private static Scene sheets(List<float[]> layers) {
    var positions = FloatBuffer.allocate(9 * layers.size());
    var colors = FloatBuffer.allocate(12 * layers.size());
    for (float[] layer : layers) {
      for (float[] corner : new float[][] {{-2, -1}, {2, -1}, {0, 2}}) {
        positions.put(corner).put(layer[4] + layer[5] * corner[0]);
        colors.put(layer, 0, 4);
      }
    }
    var mesh =
        new Primitive(
            Primitive.Mode.TRIANGLES,
            positions.array(),
            null,
            null,
            List.of(),
            colors.array(),
            null,
            List.of(),
            null,
            -1,
            Map.of());
    return new Models().add(mesh, unlit(AlphaMode.BLEND)).scene();
  }
}
