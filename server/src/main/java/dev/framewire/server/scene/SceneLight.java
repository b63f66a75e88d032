package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import java.util.List;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** A light that a scene adds to those of its models. It shines down the -Z axis of its matrix. */
public record SceneLight(String name, Light light, Matrix4x3dc matrix, boolean shadow) {
  /** The most that one scene may have. */
  public static final int MAX_COUNT = 64;

  /**
   * The protocol's {@code Light}, unchecked. An empty list or null is a part that was not given.
   */
  public record Values(
      String name,
      Light.Type type,
      List<Double> position,
      List<Double> direction,
      List<Double> color,
      @Nullable Double intensity,
      @Nullable Double range,
      @Nullable Double innerConeAngle,
      @Nullable Double outerConeAngle,
      boolean shadow) {}

  /** Checks the values, and fills in their defaults. */
  public static SceneLight of(Values values) {
    var back = new Vector3d(Matrices.numbers("direction", values.direction(), 0, 0, -1)).negate();
    if (!back.normalize().isFinite()) {
      throw Failure.invalid("direction", values.direction(), "numbers that are not all 0");
    }
    if (values.shadow() && values.type() == Light.Type.POINT) {
      throw Failure.invalid(
          "shadow", true, "false, as only directional and spot lights cast shadows");
    }
    double[] rgb = Matrices.numbers("color", values.color(), 1, 1, 1);
    float outer = within("outer_cone_angle", values.outerConeAngle(), Math.PI / 4, 1e-4, 1.5708);
    var light =
        new Light(
            values.type(),
            new float[] {
              within("color", rgb[0], 1, 0, 1e6),
              within("color", rgb[1], 1, 0, 1e6),
              within("color", rgb[2], 1, 0, 1e6)
            },
            within("intensity", values.intensity(), 1, 0, 1e20),
            within("range", values.range(), Double.POSITIVE_INFINITY, 1e-20, 1e30),
            within("inner_cone_angle", values.innerConeAngle(), 0, 0, outer + 1e-6),
            outer);
    Vector3d right =
        (Math.abs(back.y) < 0.9 ? new Vector3d(0, 1, 0) : new Vector3d(0, 0, -1))
            .cross(back)
            .normalize();
    var matrix =
        new Matrix4x3d()
            .set(
                right,
                new Vector3d(back).cross(right),
                back,
                new Vector3d(Matrices.numbers("position", values.position(), 0, 0, 0)));
    return new SceneLight(values.name(), light, matrix, values.shadow());
  }

  private static float within(
      String field, @Nullable Double value, double otherwise, double min, double max) {
    if (value != null && !(value >= min && value <= max)) {
      throw Failure.invalid(field, value, (float) min + " to " + (float) max);
    }
    return (float) (value == null ? otherwise : value);
  }
}
