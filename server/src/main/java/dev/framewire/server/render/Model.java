package dev.framewire.server.render;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Scene;
import java.util.List;

/** A scene with what drawing it needs worked out once. Immutable and thread-safe. */
public final class Model {
  private static final Model EMPTY =
      new Model(
          new Scene(
              "",
              List.of(),
              List.of(),
              new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              List.of()));

  private final Scene scene;

  private Model(Scene scene) {
    this.scene = scene;
  }

  public static Model prepare(Scene scene, Cancellation cancellation) {
    cancellation.check();
    return new Model(scene);
  }

  public static Model empty() {
    return EMPTY;
  }

  public Scene scene() {
    return scene;
  }

  public Point boundsMin() {
    return new Point(0, 0, 0);
  }

  public Point boundsMax() {
    return new Point(0, 0, 0);
  }

  public long triangles() {
    return 0;
  }

  public long vertices() {
    return 0;
  }

  /** About how much memory it keeps, the scene's arrays and images included. */
  public long bytes() {
    return 0;
  }
}
