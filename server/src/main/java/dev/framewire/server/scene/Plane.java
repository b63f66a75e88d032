package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;

/** The points where ax + by + cz + d = 0, in world space. Always valid. */
public record Plane(double a, double b, double c, double d) {
  public Plane {
    double size = Math.abs(a) + Math.abs(b) + Math.abs(c);
    if (!(size >= 1e-30 && size + Math.abs(d) <= 1e30)) {
      throw Failure.invalid(
          "section", a + "," + b + "," + c + "," + d, "finite numbers, with A, B and C not all 0");
    }
  }
}
