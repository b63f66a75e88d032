package dev.framewire.server.render.pass;

import static dev.framewire.server.render.pass.Models.at;
import static dev.framewire.server.render.pass.Models.ball;
import static dev.framewire.server.render.pass.Models.cube;
import static dev.framewire.server.render.pass.Models.opaque;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Region;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Intrinsics;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.SceneLight;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.View;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Shadows and occlusion do not depend on tiles, on the device's policy or on earlier frames. */
class LightingPassTest {
  private static final Model MODEL =
      Model.prepare(
          new Models()
              .add(cube(), opaque(), at(0, -2, 0, 2))
              .add(ball(), opaque(Factor.ROUGHNESS, 0.3), at(-0.6, 0.7, 0, 0.7))
              .add(cube(), opaque(), at(0.7, 0.4, 0.5, 0.4))
              .scene(),
          new Cancellation());
  private static final View VIEW = View.DEFAULT.withSize(120, 100).with(view -> view.shadow = true);
  private static TestRenderer renderer;

  @BeforeAll
  static void start() {
    renderer = new TestRenderer(GlApi.GL);
  }

  @AfterAll
  static void stop() {
    renderer.close();
  }

  @Test
  void tilesOfAnOffAxisPictureHaveNoSeams() {
    FramePlan plan = litPlan(renderer);
    assertThat(plan.lighting().reach()).isGreaterThan(plan.margin());
    Pixels whole = renderer.draw(plan);
    for (int i = 0; i < 12; i++) {
      var tile = new Region(i % 4 * 30, i / 4 * 33, 30, 33);
      assertThat(renderer.draw(plan, tile).differing(whole.part(tile), 3))
          .as("%s", tile)
          .isLessThan(0.004);
    }
  }

  @Test
  void norDoThoseOfALargePictureWhoseOcclusionIsCoarser() {
    FramePlan plan = plan(View.DEFAULT.withSize(701, 701), SceneOverrides.NONE);
    var outer = new Region(200, 140, 260, 160);
    var inner = new Region(291, 193, 91, 71);
    Pixels expected = renderer.draw(plan, outer).part(Regions.within(inner, outer));
    assertThat(renderer.draw(plan, inner).differing(expected, 3)).isLessThan(0.002);
  }

  @Test
  void aGpusPolicyOnOpenGlEsGivesTheSamePicture() {
    try (var gpu = new TestRenderer(GlApi.ES, TestRenderer::asHardware)) {
      assertThat(gpu.draw(litPlan(gpu)).differing(renderer.draw(litPlan(renderer)), 24))
          .isLessThan(0.02);
    }
  }

  @Test
  void aGroundShadowIsKeptForOtherCamerasAndIsExactlyTheSame() {
    FramePlan first = plan(VIEW, SceneOverrides.NONE);
    FramePlan second =
        plan(
            VIEW.withSize(90, 70).withCamera(new Camera(200, 40, null, null, 30, false, false, "")),
            SceneOverrides.NONE);
    assertThat(key(second)).isEqualTo(key(first));
    renderer.trim();
    Pixels fresh = renderer.draw(second);
    renderer.trim();
    renderer.draw(first);
    assertThat(renderer.draw(second).values()).isEqualTo(fresh.values());
  }

  @Test
  void aGroundShadowIsComputedAgainWhenAPartMoves() {
    // The part stays within the model's bounds, so the ground itself does not change.
    var overrides =
        new SceneOverrides(
            Set.of(),
            Map.<Integer, Transform>of(2, at(-0.7, 0.4, 1.5, 0.4)),
            Map.of(),
            List.of(),
            List.of());
    assertThat(key(plan(VIEW, overrides))).isNotEqualTo(key(plan(VIEW, SceneOverrides.NONE)));
  }

  private static FramePlan litPlan(TestRenderer on) {
    var light =
        new SceneLight.Values(
            "",
            Light.Type.DIRECTIONAL,
            List.of(),
            List.of(1.0, -1.0, 0.3),
            List.of(),
            2.0,
            null,
            null,
            null,
            true);
    var camera =
        new Camera(
            30,
            55,
            9.0,
            new Point(0, 0, 0),
            30,
            false,
            false,
            "",
            null,
            new Intrinsics(200, 160, 45, 35),
            Camera.Fit.SUBJECT,
            false,
            false);
    return FramePlan.of(
        RenderScene.of(MODEL).withLights(List.of(SceneLight.of(light))),
        Environment.studio(),
        VIEW.withCamera(camera).with(view -> view.skybox = true),
        SceneOverrides.NONE,
        on.plan(MODEL.scene(), VIEW).policy().features());
  }

  private static FramePlan plan(View view, SceneOverrides overrides) {
    return renderer.plan(MODEL, Environment.studio(), view, overrides);
  }

  private static GroundShadowKey key(FramePlan plan) {
    return GroundShadowKey.of(plan, plan.lighting().setup().ground());
  }
}
