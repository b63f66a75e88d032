package dev.framewire.server.render.scene;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.joml.Matrix4x3d;
import org.joml.Vector3d;

/** A large skinned and morphed mesh is bounded without posing all of it. */
class DeformationBoundsTest {
  private static final int VERTICES = 6000;
  private static final int JOINTS = 4;

  @Property(tries = 15, seed = "1")
  void theBoundsHoldEveryVertexAndTheFramedOnesNearlyAll(@ForAll long seed) {
    var random = new Random(seed);
    List<Matrix4x3d> joints = new ArrayList<>();
    var matrix = new Matrix4x3d().translation(1e6, 0, 0);
    for (int joint = 0; joint < JOINTS; joint++) {
      matrix =
          new Matrix4x3d(matrix)
              .translate(0, joint, 0)
              .rotateXYZ(random.nextGaussian(), 0, random.nextGaussian() / 2)
              .translate(0, -joint, 0);
      joints.add(matrix);
    }
    var stored = new ModelShape(tube(random), new GeometryBuffers(Model.empty()));
    var posed =
        new ModelShape(
            stored,
            new Deformer(
                stored, new double[] {random.nextDouble(-1, 2)}, new Deformer.Joints(joints)));
    VertexBounds exact = VertexBounds.of(posed.positions(), null);
    for (int i = 0; i < 20; i++) {
      Vector3d d =
          new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
              .normalize();
      double reach = reach(exact, d);
      assertThat(reach(posed.bounds(), d)).isGreaterThan(reach - 1e-5);
      assertThat(reach(posed.framedBounds(), d)).isBetween(reach - 0.04 * exact.radius(), reach);
    }
    assertThat(posed.framedBounds().size()).isLessThan(VERTICES / 3);
  }

  private static double reach(VertexBounds bounds, Vector3d d) {
    return bounds.reach(d.x, d.y, d.z, Double.NEGATIVE_INFINITY);
  }

  /** Points on a tube along +Y, each between two joints, with a target that makes it bulge. */
  private static Primitive tube(Random random) {
    float[] positions = new float[3 * VERTICES];
    float[] bulge = new float[3 * VERTICES];
    int[] joints = new int[2 * VERTICES];
    float[] weights = new float[2 * VERTICES];
    for (int i = 0; i < VERTICES; i++) {
      double angle = random.nextDouble(2 * Math.PI);
      float y = random.nextFloat(JOINTS - 1);
      positions[3 * i] = (float) (0.3 * Math.cos(angle));
      positions[3 * i + 1] = y;
      positions[3 * i + 2] = (float) (0.3 * Math.sin(angle));
      bulge[3 * i] = (float) (positions[3 * i] * Math.sin(y));
      joints[2 * i] = (int) y;
      joints[2 * i + 1] = (int) y + 1;
      weights[2 * i] = 1 - y % 1;
      weights[2 * i + 1] = y % 1;
    }
    return new Primitive(
        Primitive.Mode.TRIANGLES,
        positions,
        null,
        null,
        List.of(),
        null,
        new Primitive.Influences(2, joints, weights),
        List.of(new Primitive.MorphTarget(bulge, null, null)),
        null,
        -1,
        Map.of());
  }
}
