package dev.framewire.server.render.pass;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;

/** Leaving triangles out on the CPU never changes a picture. */
class TriangleCullerTest {
  private static final int TRIANGLES = 20_000;

  @Test
  void everyPictureStaysTheSame() {
    var random = new Random(1);
    Material glass = Models.material(Material.AlphaMode.BLEND, Factor.BASE_COLOR, 1, 0.5, 0.2, 0.5);
    try (var culling = new TestRenderer(GlApi.GL);
        var whole = new TestRenderer(GlApi.GL, TestRenderer::withoutCulling)) {
      for (int i = 0; i < 24; i++) {
        Scene scene =
            new Models()
                .add(
                    confetti(random, i % 2 == 0),
                    i % 3 == 0 ? glass : Models.opaque(),
                    Models.at(0, 0, 0, i % 4 == 1 ? -1 : 1))
                .scene();
        // The nearer cameras are among the triangles.
        var camera =
            new Camera(
                random.nextDouble(360),
                random.nextDouble(10, 170),
                random.nextDouble(0.1, 4),
                new Point(0, 0, 0),
                random.nextDouble(20, 100),
                i % 5 == 0,
                false,
                "");
        View view =
            Views.with(View.DEFAULT, View.ToneMapping.NEUTRAL, false, true)
                .withSize(random.nextInt(40, 200), random.nextInt(40, 200))
                .withCamera(camera)
                .withChannel(i % 7 < 4 ? Channel.COLOR : Channel.DEPTH);

        Pixels expected = whole.draw(scene, view);

        assertThat(IntStream.of(expected.values()).distinct().count()).isGreaterThan(20);
        assertThat(culling.draw(scene, view).values())
            .as("case %d", i)
            .isEqualTo(expected.values());
      }
    }
  }

  @Test
  void mostSmallTrianglesAreLeftOut() {
    Scene scene = new Models().add(confetti(new Random(2), true), Models.opaque()).scene();
    var shape =
        (ModelShape)
            RenderScene.of(Model.prepare(scene, new Cancellation()))
                .evaluate(View.DEFAULT, SceneOverrides.NONE)
                .instances()
                .get(0)
                .shape();
    var culler = new TriangleCuller(shape, new Matrix4d(), new Matrix4d(), Region.of(16, 16));
    int[] kept = new int[3 * TRIANGLES];

    int bothSides = culler.cull(0, kept.length, 0, kept) / 3;
    int oneSide = culler.cull(0, kept.length, 1, kept) / 3;

    assertThat(bothSides).isBetween(100, TRIANGLES / 4);
    assertThat(oneSide).isBetween(bothSides / 2, bothSides * 9 / 10);
  }

  /** Loose triangles in a cube, from specks to a tenth of its side. */
  private static Primitive confetti(Random random, boolean indexed) {
    float[] positions = new float[9 * TRIANGLES];
    for (int first = 0; first < positions.length; first += 9) {
      float size = (float) Math.pow(10, random.nextDouble(-3, -1));
      for (int i = 0; i < 9; i++) {
        positions[first + i] =
            i < 3
                ? random.nextFloat(-1, 1)
                : positions[first + i % 3] + random.nextFloat(-size, size);
      }
    }
    int[] backwards = IntStream.range(0, 3 * TRIANGLES).map(i -> 3 * TRIANGLES - 1 - i).toArray();
    return Models.shape(
        Primitive.Mode.TRIANGLES, positions, null, List.of(), indexed ? backwards : null);
  }
}
