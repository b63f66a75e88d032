package dev.framewire.server.importer.usd;

import dev.framewire.server.importer.builder.Transforms;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Transform;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** The transforms of many joints or instances, which a prim holds as three arrays. */
final class TransformArrays {
  private final List<Property> properties;
  private final Map<Double, double[][]> byTime = new HashMap<>();
  private final Budget budget;

  TransformArrays(Property translations, Property rotations, Property scales, Budget budget) {
    properties = List.of(translations, rotations, scales);
    this.budget = budget;
  }

  double[] times() {
    return StageAnimation.timesOf(properties.stream());
  }

  /** An array that is too short leaves its part of the transform out. */
  Transform.Trs at(int index, double time) {
    double[][] arrays = byTime.computeIfAbsent(time, this::read);
    return Transforms.trs(
        item(arrays[0], index, 0, 0, 0),
        item(arrays[1], index, 0, 0, 0, 1),
        item(arrays[2], index, 1, 1, 1));
  }

  private double[][] read(double time) {
    double[][] arrays =
        properties.stream().map(property -> property.doubles(time)).toArray(double[][]::new);
    Arrays.stream(arrays).forEach(array -> budget.reserve(array.length, Double.BYTES));
    return arrays;
  }

  private static double[] item(double[] array, int index, double... otherwise) {
    int width = otherwise.length;
    return index < array.length / width
        ? Arrays.copyOfRange(array, index * width, (index + 1) * width)
        : otherwise;
  }

  static Matrix4d matrix(Transform transform) {
    if (transform instanceof Transform.Trs trs) {
      return new Matrix4d()
          .translationRotateScale(
              new Vector3d(trs.translation()),
              Property.quaternion(trs.rotation(), 0),
              new Vector3d(trs.scale()));
    }
    return new Matrix4d().set(((Transform.Matrix) transform).elements());
  }
}
