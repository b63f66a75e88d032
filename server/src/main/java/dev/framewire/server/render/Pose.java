package dev.framewire.server.render;

import java.util.List;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Where a model's shapes, lights and cameras are at one moment, in doubles. Immutable. */
final class Pose {
  /** A light or a camera on a node. */
  record Mount(int index, Matrix4x3dc matrix) {}

  private final List<Placement> placements;
  private final List<Mount> lights;
  private final List<Mount> cameras;
  private final Vector3d min = new Vector3d();
  private final Vector3d max = new Vector3d();

  Pose(List<Placement> placements, List<Mount> lights, List<Mount> cameras) {
    this.placements = placements;
    this.lights = lights;
    this.cameras = cameras;
    for (int axis = 0; axis < 3; axis++) {
      min.setComponent(axis, 0 - reach(new Vector3d().setComponent(axis, -1)));
      max.setComponent(axis, reach(new Vector3d().setComponent(axis, 1)));
    }
  }

  List<Placement> placements() {
    return placements;
  }

  List<Mount> lights() {
    return lights;
  }

  List<Mount> cameras() {
    return cameras;
  }

  Vector3dc min() {
    return min;
  }

  Vector3dc max() {
    return max;
  }

  Vector3d centre() {
    return new Vector3d(min).add(max).mul(0.5);
  }

  /** Half the diagonal of its box; 1 for nothing or for a single point, which have no scale. */
  double radius() {
    double radius = min.distance(max) / 2;
    return radius > 0 ? radius : 1;
  }

  /** The greatest dot product of a vertex with the direction, or 0 if there are none. */
  double reach(Vector3dc direction) {
    Placement likeliest = null;
    double bound = Double.NEGATIVE_INFINITY;
    for (Placement placement : placements) {
      double candidate = placement.boxReach(direction);
      if (candidate > bound) {
        bound = candidate;
        likeliest = placement;
      }
    }
    if (likeliest == null) {
      return 0;
    }
    double best = likeliest.reach(direction, Double.NEGATIVE_INFINITY);
    for (Placement placement : placements) {
      best = placement.reach(direction, best);
    }
    return best;
  }
}
