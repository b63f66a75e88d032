package dev.framewire.server.render.scene;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.scene.Primitive;
import java.util.List;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * The morph weights and the joints of one primitive in one pose. The CPU poses only the vertices
 * that bounds need. Immutable.
 */
final class Deformer {
  /** For each joint of a skin, the matrix from the mesh into the world. */
  record Joints(List<Matrix4x3d> matrices) {
    boolean mirrored() {
      return matrices.get(0).determinant() < 0;
    }
  }

  private final Primitive primitive;
  private final double[] weights;
  private final @Nullable Joints joints;
  private final Vector3d origin;

  Deformer(ModelShape shape, double[] weights, @Nullable Joints joints) {
    primitive = shape.primitive();
    this.weights = weights;
    this.joints = joints;
    VertexBounds bounds = shape.bounds();
    origin = new Vector3d(bounds.centre(0), bounds.centre(1), bounds.centre(2));
    if (joints != null) {
      int firstJoint = requireNonNull(primitive.influences()).joints()[0];
      joints.matrices().get(firstJoint).transformPosition(origin);
    }
  }

  /** The point that the result's positions are measured from: in the world, if it is skinned. */
  Vector3dc origin() {
    return origin;
  }

  /** What the device needs to pose every vertex. */
  ModelShape.Deformation forDevice() {
    float[] targetWeights = new float[primitive.targets().size()];
    for (int i = 0; i < Math.min(weights.length, targetWeights.length); i++) {
      targetWeights[i] = (float) weights[i];
    }
    float[] rows = new float[joints == null ? 0 : 12 * joints.matrices().size()];
    for (int joint = 0; joint < rows.length / 12; joint++) {
      double[] elements = matrixOf(joint).getTransposed(new double[12]);
      for (int i = 0; i < 12; i++) {
        rows[12 * joint + i] = (float) elements[i];
      }
    }
    float[] offset =
        joints != null
            ? new float[3]
            : new float[] {(float) -origin.x, (float) -origin.y, (float) -origin.z};
    return new ModelShape.Deformation(
        targetWeights, rows, offset, joints != null && joints.mirrored());
  }

  VertexBounds enclosingBounds(DeformationBounds bounds) {
    return bounds.enclosing(weights, this::matrixOf);
  }

  /** The posed positions of some vertices, measured from the origin. */
  float[] positions(int[] vertices) {
    float[] result = new float[3 * vertices.length];
    var matrix = new Matrix4x3d();
    var position = new Vector3d();
    var shift = new Vector3d();
    for (int i = 0; i < vertices.length; i++) {
      read(primitive.positions(), 3 * vertices[i], position);
      for (int target = 0;
          target < Math.min(weights.length, primitive.targets().size());
          target++) {
        float[] shifts = primitive.targets().get(target).positions();
        if (shifts != null && weights[target] != 0) {
          position.fma(weights[target], read(shifts, 3 * vertices[i], shift));
        }
      }
      if (joints != null) {
        blend(joints, vertices[i], matrix);
      }
      write(matrix.transformPosition(position).sub(origin), result, 3 * i);
    }
    return result;
  }

  /** From the primitive's own positions to those of the result. */
  private Matrix4x3dc matrixOf(int joint) {
    var matrix = new Matrix4x3d().translation(-origin.x, -origin.y, -origin.z);
    return joints == null ? matrix : matrix.mul(joints.matrices().get(joint));
  }

  private void blend(Joints skin, int vertex, Matrix4x3d sum) {
    Primitive.Influences influences = requireNonNull(primitive.influences());
    int first = vertex * influences.perVertex();
    // Floats sum to 1 only roughly, and far from the origin the difference would show.
    double total = 0;
    for (int i = first; i < first + influences.perVertex(); i++) {
      total += influences.weights()[i];
    }
    sum.zero();
    for (int i = first; i < first + influences.perVertex(); i++) {
      if (influences.weights()[i] != 0) {
        sum.fma(skin.matrices().get(influences.joints()[i]), influences.weights()[i] / total);
      }
    }
  }

  private static Vector3d read(float[] array, int at, Vector3d into) {
    return into.set(array[at], array[at + 1], array[at + 2]);
  }

  private static void write(Vector3dc vector, float[] array, int at) {
    array[at] = (float) vector.x();
    array[at + 1] = (float) vector.y();
    array[at + 2] = (float) vector.z();
  }
}
