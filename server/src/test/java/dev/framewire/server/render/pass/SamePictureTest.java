package dev.framewire.server.render.pass;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A view gives one picture, whatever the API, the device's policy, the tiles and the past. */
class SamePictureTest {
  private static final Scene GALLERY = Models.gallery();
  private static final View VIEW =
      Views.with(View.DEFAULT.withSize(241, 117), View.ToneMapping.NEUTRAL, false, true);
  private static TestRenderer renderer;
  private static FramePlan plan;
  private static Pixels expected;

  @BeforeAll
  static void start() {
    renderer = new TestRenderer(GlApi.GL);
    plan = renderer.plan(GALLERY, VIEW);
    expected = renderer.draw(plan);
    assertThat(expected.covered().width()).isGreaterThan(150);
  }

  @AfterAll
  static void stop() {
    renderer.close();
  }

  @Test
  void onOpenGlEs() {
    try (var es = new TestRenderer(GlApi.ES)) {
      assertThat(es.draw(GALLERY, VIEW).differing(expected, 2)).isZero();
    }
  }

  @Test
  void withAGpusPolicy() {
    try (var gpu = new TestRenderer(GlApi.GL, TestRenderer::asHardware)) {
      FramePlan forward = gpu.plan(GALLERY, VIEW);
      assertThat(forward.drawLists().deferred().isEmpty()).isTrue();
      assertThat(plan.drawLists().deferred().isEmpty())
          .isEqualTo(plan.policy().features().gpuPolicy());
      assertThat(gpu.draw(forward).differing(expected, 16)).isLessThan(0.01);
    }
  }

  @Test
  void withThreeUvSetsDeferredOrNot() {
    FramePlan deferred = renderer.plan(Models.threeUvSets(), Views.SMALL);
    assertThat(deferred.isAllDeferred()).isEqualTo(deferred.policy().hasFineDerivatives());
    try (var forward = new TestRenderer(GlApi.ES, TestRenderer::asHardware);
        var es = new TestRenderer(GlApi.ES)) {
      Pixels picture = renderer.draw(deferred);
      assertThat(forward.draw(Models.threeUvSets(), Views.SMALL).differing(picture, 24))
          .isLessThan(0.02);
      assertThat(es.draw(Models.threeUvSets(), Views.SMALL).differing(picture, 2)).isZero();
    }
  }

  @Test
  void withoutFloatTargets() {
    try (var old =
        new TestRenderer(
            GlApi.ES,
            real ->
                new Features(
                    real.api(),
                    31,
                    "",
                    "",
                    true,
                    Set.of(),
                    2048,
                    256,
                    2048,
                    256,
                    2048,
                    real.uniformAlignment()))) {
      assertThat(old.draw(GALLERY, VIEW).differing(expected, 24)).isLessThan(0.01);
    }
  }

  @Test
  void inAnyRegion() {
    var random = new Random(7);
    for (int i = 0; i < 12; i++) {
      var region =
          new Region(
              random.nextInt(180),
              random.nextInt(60),
              1 + random.nextInt(60),
              1 + random.nextInt(56));
      assertThat(renderer.draw(plan, region).differing(expected.part(region), 3))
          .as("%s", region)
          .isLessThan(0.004);
    }
  }

  @Test
  void afterOtherViews() {
    for (int width : new int[] {300, 200, 280}) {
      renderer.draw(renderer.plan(GALLERY, VIEW.withSize(width, 140)));
      assertThat(renderer.draw(plan).values()).isEqualTo(expected.values());
    }
    renderer.trim();
    long objects = renderer.objects();
    renderer.draw(plan);
    renderer.trim();
    assertThat(renderer.objects()).isEqualTo(objects);
  }
}
