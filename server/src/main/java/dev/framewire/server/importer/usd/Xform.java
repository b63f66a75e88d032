package dev.framewire.server.importer.usd;

import dev.framewire.server.importer.builder.Transforms;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Transform;
import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** A prim's stack of transform operations, outermost first. */
final class Xform {
  private static final String INVERT = "!invert!";

  private record Op(String kind, Property value, boolean inverted) {}

  /** True if the transforms of the prim's ancestors do not apply. */
  final boolean resets;

  private final List<Op> ops = new ArrayList<>();

  Xform(Prim prim) {
    List<String> order = prim.get("xformOpOrder").texts();
    int reset = order.lastIndexOf("!resetXformStack!");
    resets = reset >= 0;
    for (String entry : order.subList(reset + 1, order.size())) {
      String name = entry.replace(INVERT, "");
      String[] parts = name.split(":", 3);
      ops.add(new Op(parts.length > 1 ? parts[1] : "", prim.get(name), entry.startsWith(INVERT)));
    }
  }

  /** Where to sample the transform; nowhere if it is still. */
  double[] times() {
    double[] times = StageAnimation.timesOf(ops.stream().map(Op::value));
    boolean turns =
        ops.stream()
            .anyMatch(op -> op.kind().matches("rotate.*|orient") && op.value().times().length > 0);
    return turns ? StageAnimation.everyFrame(times) : times;
  }

  Matrix4d at(double time) {
    var result = new Matrix4d();
    for (Op op : ops) {
      Matrix4d matrix = matrix(op.kind(), op.value().doubles(time));
      result.mul(op.inverted() ? inverse(matrix) : matrix);
    }
    return result;
  }

  /** A matrix that has no inverse is left out. */
  static Matrix4d inverse(Matrix4d matrix) {
    return matrix.invert().isFinite() ? matrix : matrix.identity();
  }

  /** USD's rows multiply from the left, so its order in memory is glTF's. */
  static Matrix4d matrixAt(double[] matrices, int index) {
    return index < matrices.length / 16 ? new Matrix4d().set(matrices, 16 * index) : new Matrix4d();
  }

  /** An operation with no value of its type does nothing. */
  private static Matrix4d matrix(String kind, double[] value) {
    var matrix = new Matrix4d();
    String action = kind.replaceAll("[XYZ]", "");
    String axes = kind.length() > action.length() ? kind.substring(action.length()) : "XYZ";
    if (action.equals("transform")) {
      return matrixAt(value, 0);
    } else if (action.equals("orient") && value.length == 4) {
      return matrix.rotation(Property.quaternion(value, 0));
    }
    // The first axis that the name lists applies first, so it is the innermost.
    for (int i = axes.length() - 1; i >= 0 && value.length == axes.length(); i--) {
      int axis = Math.max(0, "XYZ".indexOf(axes.charAt(i)));
      double amount = value[value.length == 3 ? axis : 0];
      switch (action) {
        case "translate" -> matrix.translate(new Vector3d().setComponent(axis, amount));
        case "scale" -> matrix.scale(new Vector3d(1).setComponent(axis, amount));
        case "rotate" ->
            matrix.rotate(Math.toRadians(amount), new Vector3d().setComponent(axis, 1));
        default -> {}
      }
    }
    return matrix;
  }

  static Transform.Trs split(Matrix4d matrix) {
    return Transforms.decompose(matrix.get(new double[16]));
  }

  static Transform whole(Matrix4d matrix) {
    return matrix.equals(new Matrix4d())
        ? Transform.IDENTITY
        : new Transform.Matrix(matrix.get(new double[16]));
  }
}
