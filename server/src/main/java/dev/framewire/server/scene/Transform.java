package dev.framewire.server.scene;

/** A node's place in its parent. Doubles keep a model that is far from the origin steady. */
public sealed interface Transform {
  Trs IDENTITY = new Trs(new double[3], new double[] {0, 0, 0, 1}, new double[] {1, 1, 1});

  /** The form that animations need. The rotation is a unit quaternion, x y z w. */
  record Trs(double[] translation, double[] rotation, double[] scale) implements Transform {}

  /** Sixteen numbers in column-major order. */
  record Matrix(double[] elements) implements Transform {}
}
