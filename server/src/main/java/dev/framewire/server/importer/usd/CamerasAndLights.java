package dev.framewire.server.importer.usd;

import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.SceneCamera;
import org.jspecify.annotations.Nullable;

/** UsdGeomCamera and UsdLux in glTF's terms. Both point down -Z, as glTF's do. */
final class CamerasAndLights {
  private CamerasAndLights() {}

  /** Apertures and the focal length are in tenths of a unit. */
  static SceneCamera camera(Prim prim, double meters) {
    double aperture = positive(prim.get("verticalAperture"), 15.2908);
    boolean orthographic = prim.get("projection").text("").equals("orthographic");
    double extent =
        orthographic
            ? aperture / 20 * meters
            : 2 * Math.atan(aperture / 2 / positive(prim.get("focalLength"), 50));
    double[] range = prim.get("clippingRange").vector(1, 1e6);
    double near = Math.max(range[0], 1e-4);
    return new SceneCamera(
        prim.name(),
        orthographic,
        Math.min(extent, orthographic ? extent : 3.1),
        near * meters,
        range[1] > near ? range[1] * meters : Double.POSITIVE_INFINITY);
  }

  private static double positive(Property property, double otherwise) {
    double value = property.number(otherwise);
    return value > 0 ? value : otherwise;
  }

  /** Older files have no namespace on a light's attributes. */
  private static Property input(Prim prim, String name) {
    Property current = prim.get("inputs:" + name);
    return current.hasValue() ? current : prim.get(name);
  }

  /**
   * Null for any other type of prim. USD gives the luminance of a surface, so a light becomes a
   * point whose intensity is that times the area that it shows.
   */
  static @Nullable Light light(Prim prim, String type, double meters) {
    if (!type.matches("(Distant|Sphere|Disk|Rect|Cylinder)Light")) {
      return null;
    }
    boolean distant = type.equals("DistantLight");
    double intensity =
        input(prim, "intensity").number(distant ? 50000 : 1)
            * Math.pow(2, input(prim, "exposure").number(0))
            * area(prim, type)
            * (distant ? 1 : meters * meters);
    double[] color = input(prim, "color").vector(1, 1, 1);
    double cone =
        input(prim, "shaping:cone:angle").number(type.matches("(Disk|Rect).*") ? 90 : 180);
    boolean spot = !distant && cone > 0 && cone <= 90;
    double outer = spot ? Math.toRadians(cone) : Math.PI / 4;
    double softness = input(prim, "shaping:cone:softness").number(cone == 90 ? 1 : 0);
    return new Light(
        distant ? Light.Type.DIRECTIONAL : spot ? Light.Type.SPOT : Light.Type.POINT,
        new float[] {
          (float) Math.max(0, color[0]),
          (float) Math.max(0, color[1]),
          (float) Math.max(0, color[2])
        },
        intensity > 0 ? (float) Math.min(intensity, 1e30) : 0,
        Float.POSITIVE_INFINITY,
        (float) (outer * Math.max(0, Math.min(0.99, 1 - softness))),
        (float) outer);
  }

  /** A normalised light's luminance is divided by its whole surface. */
  private static double area(Prim prim, String type) {
    boolean normalized = input(prim, "normalize").number(0) != 0;
    double radius = input(prim, "radius").number(0.5);
    double sine = Math.sin(Math.toRadians(Math.min(180, input(prim, "angle").number(0.53))) / 2);
    return switch (type) {
      case "DistantLight" -> normalized || sine == 0 ? 1 : Math.PI * sine * sine;
      case "SphereLight" -> normalized || radius == 0 ? 0.25 : Math.PI * radius * radius;
      case "DiskLight" -> normalized ? 1 : Math.PI * radius * radius;
      case "RectLight" ->
          normalized ? 1 : input(prim, "width").number(1) * input(prim, "height").number(1);
      default -> normalized ? 1 / Math.PI : 2 * radius * input(prim, "length").number(1);
    };
  }
}
