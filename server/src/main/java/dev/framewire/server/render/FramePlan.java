package dev.framewire.server.render;

import dev.framewire.server.base.Warning;
import dev.framewire.server.gl.Features;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.View;
import java.util.List;

/** Everything about one frame that needs no GL. Immutable. */
public final class FramePlan {
  private final View view;

  private FramePlan(View view) {
    this.view = view;
  }

  public static FramePlan of(
      Model model, Environment environment, View view, Extras extras, Features features) {
    return new FramePlan(view);
  }

  public List<Resource<?>> needs() {
    return List.of();
  }

  public View view() {
    return view;
  }

  public Camera camera() {
    return view.camera();
  }

  public List<Warning> warnings() {
    return List.of();
  }

  public double depthNear() {
    return 0;
  }

  public double depthFar() {
    return 1;
  }

  /** The point at a value of the depth channel. Pixel centres are at halves; y runs down. */
  public Point unproject(double x, double y, double depth) {
    return new Point(x, y, depth);
  }
}
