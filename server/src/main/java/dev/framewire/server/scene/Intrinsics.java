package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import java.util.List;

/**
 * A pinhole camera's projection, in pixels. As in OpenCV, the first pixel's centre is at 0, 0.
 * Always valid.
 */
public record Intrinsics(double fx, double fy, double cx, double cy) {
  public Intrinsics {
    if (!(Math.min(fx, fy) >= 1e-3 && fx + fy + Math.abs(cx) + Math.abs(cy) <= 1e9)) {
      throw Failure.invalid(
          "intrinsics",
          fx + "," + fy + "," + cx + "," + cy,
          "FX,FY,CX,CY as finite numbers, with FX and FY above 0");
    }
  }

  /** For the same view at so many times the width and the height. */
  public Intrinsics scaled(double x, double y) {
    return x == 1 && y == 1
        ? this
        : new Intrinsics(fx * x, fy * y, (cx + 0.5) * x - 0.5, (cy + 0.5) * y - 0.5);
  }

  public List<Double> toList() {
    return List.of(fx, fy, cx, cy);
  }
}
