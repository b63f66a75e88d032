package dev.framewire.server.render.pass;

import static dev.framewire.server.render.pass.Models.at;
import static dev.framewire.server.render.pass.Models.cube;
import static dev.framewire.server.render.pass.Models.opaque;
import static dev.framewire.server.render.pass.Models.shape;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Channel;
import dev.framewire.server.gl.DrawState;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Material.AlphaMode;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lwjgl.opengles.GLES30;

/** What a frame asks of the driver under a GPU's policy, counted and not timed. */
class DrawCostTest {
  private static final int MESHES = 10_000;
  private static final View IDS = Views.SMALL.withChannel(Channel.ID);

  @ParameterizedTest
  @EnumSource(names = {"GL", "ES"})
  void distinctMeshesWithTheirOwnMaterialsTakeAtMostSixCallsEach(GlApi api) {
    var models = new Models();
    for (int i = 0; i < MESHES; i++) {
      float[] corners = {0, 0, 0, 1, 0, 0, 0, 1, i * 1e-5f};
      float[] normals = {0, 0, 1, 0, 0, 1, 0, 0, 1};
      models.add(
          shape(Primitive.Mode.TRIANGLES, corners, normals, List.of(), new int[] {0, 1, 2}),
          opaque(),
          at(i % 100, Math.floorDiv(i, 100), 0, 1));
    }
    try (var renderer = new TestRenderer(api, TestRenderer::asHardware)) {
      FramePlan plan = renderer.plan(models.scene(), IDS);
      Pixels expected = renderer.draw(plan);
      assertThat(Arrays.stream(expected.values()).distinct().count()).isGreaterThan(1000);

      renderer.trim();
      GlCalls calls = renderer.onDevice(GlCalls::new);
      Drawing drawing = renderer.begin(plan, plan.frame());
      long longestStep = 0;
      for (boolean done = false; !done; ) {
        long before = calls.count();
        done = renderer.onDevice(gl -> drawing.step());
        longestStep = Math.max(longestStep, calls.count() - before);
      }
      long total = calls.count();
      Pixels counted = renderer.read(drawing, plan.frame());
      renderer.close(drawing);
      renderer.trim();
      renderer.onDevice(
          gl -> {
            calls.close();
            return true;
          });

      assertThat(counted.values()).isEqualTo(expected.values());
      assertThat(total).isBetween(2L * MESHES, 6L * MESHES);
      assertThat(longestStep).isLessThan(total / 8);
    }
  }

  @Test
  void aTextureThatIsMagnifiedByTheNearestGetsNoAnisotropy() {
    try (var renderer = new TestRenderer(GlApi.GL)) {
      assertThat(renderer.<Float>onDevice(gl -> anisotropy(gl, true))).isGreaterThan(1);
      assertThat(renderer.<Float>onDevice(gl -> anisotropy(gl, false))).isEqualTo(1);
    }
  }

  private static float anisotropy(Gl gl, boolean magLinear) {
    try (var state = new DrawState(gl);
        Texture texture = Texture.create(gl, Texture.Spec.flat(TextureFormat.RGBA8, 1, 1, 1));
        Pass pass = state.beginCompute()) {
      pass.texture(
          0,
          texture,
          new Sampler.Spec(
              Sampler.Filter.ANISOTROPIC, magLinear, Sampler.Wrap.CLAMP, Sampler.Wrap.CLAMP));
      return GLES30.glGetSamplerParameterf(GLES30.glGetInteger(GLES30.GL_SAMPLER_BINDING), 0x84FE);
    }
  }

  @Test
  void aViewsDepthAndMaskShareOnePassOverTheGeometry() {
    Model near = Model.prepare(new Models().add(cube(), opaque()).scene(), new Cancellation());
    Model far =
        Model.prepare(
            new Models().add(cube(), opaque(), at(1, 0, 0, 1)).scene(), new Cancellation());
    try (var renderer = new TestRenderer(GlApi.GL)) {
      BiFunction<Model, Channel, FramePlan> plan =
          (model, channel) ->
              renderer.plan(
                  model,
                  Environment.studio(),
                  Views.FLAT.withChannel(channel),
                  SceneOverrides.NONE);
      Pixels depth = renderer.draw(plan.apply(near, Channel.DEPTH));
      FramePlan mask = plan.apply(near, Channel.OBJECT);
      var drawing = (CommandList) renderer.begin(mask, mask.frame());
      assertThat(drawing.arena().size()).as("bytes of instances and materials").isZero();
      renderer.close(drawing);
      assertThat(renderer.draw(mask).covered()).isEqualTo(depth.covered());
      assertThat(renderer.draw(plan.apply(far, Channel.OBJECT)).covered().x())
          .isEqualTo(depth.covered().x() + 24);
    }
  }

  @Test
  void twoFrameSizesInTurnAllocateNothing() {
    Scene scene = new Models().add(cube(), opaque()).scene();
    try (var renderer = new TestRenderer(GlApi.GL, TestRenderer::asHardware)) {
      List<FramePlan> plans =
          List.of(
              renderer.plan(scene, Views.SMALL.withSize(1920, 1080)),
              renderer.plan(scene, Views.SMALL.withSize(1080, 1920)));
      List<Integer> allocations = new ArrayList<>();
      for (int i = 0; i < 5; i++) {
        // Beginning a drawing takes its targets, so these need not be drawn.
        FramePlan plan = plans.get(i % 2);
        renderer.close(renderer.begin(plan, plan.frame()));
        allocations.add(renderer.allocations());
      }
      assertThat(renderer.bytes()).isGreaterThan(200L << 20);
      assertThat(allocations.subList(1, 5)).containsOnly(allocations.get(1));
      renderer.trim();
      assertThat(renderer.bytes()).isZero();
    }
  }

  @Test
  void multisamplingSmoothsTrianglesAndAlsoTheEdgesThatAShaderCuts() {
    // The left side and the line where alpha crosses the cutoff each halve a pixel.
    float[] corners = {-24.5f / 24, -2, 0, 49.5f / 24, 0, 0, -24.5f / 24, 2, 0};
    float[] colors = {1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1};
    var fading =
        new Primitive(
            Primitive.Mode.TRIANGLES,
            corners,
            null,
            null,
            List.of(),
            colors,
            null,
            List.of(),
            null,
            -1,
            Map.of());
    Scene scene = new Models().add(fading, Models.unlit(AlphaMode.MASK)).scene();
    View view = Views.FLAT.withQuality(View.Quality.DRAFT);
    try (var renderer = new TestRenderer(GlApi.GL, TestRenderer::asHardware)) {
      FramePlan plan = renderer.plan(scene, view);
      assertThat(List.of(plan.scale(), plan.samples())).containsExactly(1, 4);
      Pixels picture = renderer.draw(plan);
      assertThat(picture.rgba(23, 48).get(3)).isBetween(120, 135);
      assertThat(picture.rgba(60, 48).get(3)).isBetween(120, 135);
      Scene plain = new Models().add(cube(), Models.unlit(AlphaMode.OPAQUE)).scene();
      assertThat(renderer.plan(plain, Views.FLAT).samples()).isEqualTo(4);
      assertThat(renderer.plan(plain, Views.FLAT).drawLists().opaque().areas().keySet())
          .noneMatch(MaterialPermutation::discards);
    }
  }
}
