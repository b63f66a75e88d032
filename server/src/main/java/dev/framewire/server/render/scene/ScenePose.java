package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.SceneCamera;
import java.util.List;
import java.util.stream.Stream;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A scene evaluated at one time: where its shapes, lights and cameras are. Immutable. */
public final class ScenePose {
  /** A light in the world. It shines down the -Z axis of its matrix. */
  public record LightInstance(Light light, Matrix4x3dc matrix, boolean shadow) {}

  /** One of {@link RenderScene#cameras} in the world. */
  public record CameraInstance(int index, SceneCamera camera, Matrix4x3dc matrix) {}

  private final List<MeshInstance> instances;
  private final List<MeshInstance> subject;
  private final List<LightInstance> lights;
  private final List<CameraInstance> cameras;
  private final Vector3d min = new Vector3d();
  private final Vector3d max = new Vector3d();

  /** {@code subject} is the same list as {@code instances} if there is no stray geometry. */
  ScenePose(
      List<MeshInstance> instances,
      List<MeshInstance> subject,
      List<LightInstance> lights,
      List<CameraInstance> cameras) {
    this.instances = instances;
    this.subject = subject;
    this.lights = lights;
    this.cameras = cameras;
    for (int axis = 0; axis < 3; axis++) {
      min.setComponent(axis, 0 - reach(new Vector3d().setComponent(axis, -1)));
      max.setComponent(axis, reach(new Vector3d().setComponent(axis, 1)));
    }
  }

  public List<MeshInstance> instances() {
    return instances;
  }

  /** The instances with bounds that leave stray geometry out. The box and the reach are theirs. */
  List<MeshInstance> subject() {
    return subject;
  }

  /** True if the box and the reach leave stray geometry out. */
  @SuppressWarnings("ReferenceEquality") // The constructor says so.
  public boolean hasStrays() {
    return subject != instances;
  }

  /** The same pose, with a box and a reach that hold everything. */
  public ScenePose withStrays() {
    return hasStrays() ? new ScenePose(instances, instances, lights, cameras) : this;
  }

  ScenePose plus(List<MeshInstance> more) {
    if (more.isEmpty()) {
      return this;
    }
    List<MeshInstance> all = Stream.concat(instances.stream(), more.stream()).toList();
    return new ScenePose(
        all,
        hasStrays() ? Stream.concat(subject.stream(), more.stream()).toList() : all,
        lights,
        cameras);
  }

  public List<LightInstance> lights() {
    return lights;
  }

  public List<CameraInstance> cameras() {
    return cameras;
  }

  public Vector3dc min() {
    return min;
  }

  public Vector3dc max() {
    return max;
  }

  public Vector3d centre() {
    return new Vector3d(min).add(max).mul(0.5);
  }

  /** Half the diagonal of its box; 1 for nothing or for a single point, which have no scale. */
  public double radius() {
    double radius = min.distance(max) / 2;
    return radius > 0 ? radius : 1;
  }

  /** The greatest dot product of a vertex with the direction, or 0 if there are none. */
  public double reach(Vector3dc direction) {
    MeshInstance likeliest = null;
    double bound = Double.NEGATIVE_INFINITY;
    for (MeshInstance instance : subject) {
      double candidate = instance.boxReach(direction);
      if (candidate > bound) {
        bound = candidate;
        likeliest = instance;
      }
    }
    if (likeliest == null) {
      return 0;
    }
    double best = likeliest.reach(direction, Double.NEGATIVE_INFINITY);
    for (MeshInstance instance : subject) {
      best = instance.reach(direction, best);
    }
    return best;
  }
}
