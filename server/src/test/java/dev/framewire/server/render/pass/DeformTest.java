package dev.framewire.server.render.pass;

import static dev.framewire.server.render.pass.Models.ball;
import static dev.framewire.server.render.pass.Models.opaque;
import static dev.framewire.server.render.pass.Models.shape;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Channel;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.View;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Matrix3d;
import org.joml.Matrix4x3d;
import org.joml.Vector3d;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The device morphs and skins as glTF says, and a frame uploads only joints and weights. */
class DeformTest {
  private static final int JOINTS = 6;
  private static final float[] WEIGHTS = {0.5f, 0, -0.25f};

  @ParameterizedTest
  @EnumSource(names = {"GL", "ES"})
  void aDeformedMeshMatchesOneThatWasPosedBeforehand(GlApi api) {
    Primitive rest = ball();
    int count = rest.vertexCount();
    List<Primitive.MorphTarget> targets =
        List.of(
            new Primitive.MorphTarget(along(rest, 0), along(rest, 1), null),
            new Primitive.MorphTarget(along(rest, 2), null, null),
            new Primitive.MorphTarget(along(rest, 1), null, null));
    int[] joints = IntStream.range(0, JOINTS * count).map(i -> i % JOINTS).toArray();
    float[] shares = new float[JOINTS * count];
    float[] positions = new float[3 * count];
    float[] normals = new float[3 * count];
    for (int vertex = 0; vertex < count; vertex++) {
      float height = (1 + rest.positions()[3 * vertex + 1]) / 2;
      var matrix = new Matrix4x3d().zero();
      for (int joint = 0; joint < JOINTS; joint++) {
        shares[JOINTS * vertex + joint] = (joint < JOINTS / 2 ? height : 1 - height) * 2 / JOINTS;
        matrix.fma(
            new Matrix4x3d().translation(0.1 * joint, 0, 0).rotateZ(0.2 * joint),
            shares[JOINTS * vertex + joint]);
      }
      Vector3d position =
          read(rest.positions(), vertex)
              .fma(WEIGHTS[0], read(along(rest, 0), vertex))
              .fma(WEIGHTS[2], read(along(rest, 1), vertex));
      Vector3d normal = read(rest.normals(), vertex).fma(WEIGHTS[0], read(along(rest, 1), vertex));
      matrix.transformPosition(position);
      matrix.normal(new Matrix3d()).transform(normal).normalize();
      for (int i = 0; i < 3; i++) {
        positions[3 * vertex + i] = (float) position.get(i);
        normals[3 * vertex + i] = (float) normal.get(i);
      }
    }
    var skinned =
        new Primitive(
            rest.mode(),
            rest.positions(),
            rest.normals(),
            null,
            List.of(),
            null,
            new Primitive.Influences(JOINTS, joints, shares),
            targets,
            rest.indices(),
            -1,
            Map.of());
    Transform[] places =
        IntStream.range(0, JOINTS)
            .mapToObj(
                joint ->
                    new Transform.Trs(
                        new double[] {0.1 * joint, 0, 0},
                        new double[] {0, 0, Math.sin(0.1 * joint), Math.cos(0.1 * joint)},
                        new double[] {1, 1, 1}))
            .toArray(Transform[]::new);
    View view = Views.FLAT.withChannel(Channel.NORMAL);

    try (var renderer = new TestRenderer(api)) {
      Pixels expected =
          renderer.draw(
              new Models()
                  .add(shape(rest.mode(), positions, normals, List.of(), rest.indices()), opaque())
                  .scene(),
              view);
      FramePlan plan =
          renderer.plan(new Models().add(skinned, opaque()).deform(WEIGHTS, places).scene(), view);
      assertThat(expected.covered().width()).isGreaterThan(50);
      assertThat(renderer.draw(plan).differing(expected, 1)).isLessThan(0.001);

      var drawing = (CommandList) renderer.begin(plan, plan.frame());
      assertThat(drawing.arena().size()).as("bytes uploaded for the frame").isLessThan(4L * count);
      renderer.close(drawing);
    }
  }

  /** Shifts that stretch a mesh along an axis. */
  private static float[] along(Primitive mesh, int axis) {
    float[] shifts = new float[mesh.positions().length];
    for (int i = axis; i < shifts.length; i += 3) {
      shifts[i] = mesh.positions()[i];
    }
    return shifts;
  }

  private static Vector3d read(float[] array, int vertex) {
    return new Vector3d(array[3 * vertex], array[3 * vertex + 1], array[3 * vertex + 2]);
  }
}
