package dev.framewire.server.render.scene;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * Finds stray points, specks and empty triangles far from the rest of a model, which would shrink
 * the subject to a dot if they were framed. Immutable.
 *
 * <p>The <i>core</i> is the box around nearly all of the surface area, or of the points of a cloud.
 * Geometry is stray if it lies further from the core than the core's diagonal, is not joined to
 * anything nearer, and is all together too small to see. So scattered parts of some size stay.
 */
final class StrayGeometry {
  /** The share of the area that may be stray: parts of 3% of the model's length. */
  private static final double AREA_SHARE = 0.001;

  /** The share of the points and lines that may be stray. */
  private static final double COUNT_SHARE = 0.01;

  /** So many points and lines may be stray whatever their share, beside a surface. */
  private static final int FEW = 16;

  private static final int SAMPLES = 2048;
  private static final StrayGeometry NONE = new StrayGeometry(Map.of());

  /** A primitive on a node, whose positions stand for it in any pose. */
  private record Part(int node, float[] positions, int @Nullable [] indices) {
    static Part of(MeshInstance instance) {
      Primitive primitive = ((ModelShape) instance.shape()).primitive();
      return new Part(instance.node(), primitive.positions(), primitive.indices());
    }
  }

  private record Corner(Vector3d point, double weight) {}

  /** For each part that has strays, the bounds of the rest of it, if there is any. */
  private final Map<Part, Optional<VertexBounds>> trimmed;

  private StrayGeometry(Map<Part, Optional<VertexBounds>> trimmed) {
    this.trimmed = trimmed;
  }

  /** Looks at a sample of a pose's elements, and at all of them only if it may have strays. */
  static StrayGeometry in(ScenePose pose, Cancellation cancellation) {
    List<Corner> corners = sample(pose, true);
    boolean surface = !corners.isEmpty();
    corners = surface ? corners : sample(pose, false);
    if (corners.isEmpty()) {
      return NONE;
    }
    var min = new Vector3d();
    var max = new Vector3d();
    for (int axis = 0; axis < 3; axis++) {
      min.setComponent(axis, quantile(corners, axis, surface ? AREA_SHARE : COUNT_SHARE, 1));
      max.setComponent(axis, quantile(corners, axis, surface ? AREA_SHARE : COUNT_SHARE, -1));
    }
    // A sample may miss a few large triangles, such as a floor. The second round has them.
    for (int round = 0; round < 2; round++) {
      var search = new Search(min, max);
      if (search.diagonal == 0 || (search.isNear(pose.min()) && search.isNear(pose.max()))) {
        break;
      }
      for (MeshInstance instance : pose.instances()) {
        cancellation.check();
        search.visit(instance);
      }
      if (search.foundOnlyStrays(surface)) {
        return new StrayGeometry(search.trimmed);
      }
      min = search.solidMin;
      max = search.solidMax;
    }
    return NONE;
  }

  /** The pose, with a subject that has no stray geometry. */
  ScenePose leaveOut(ScenePose pose) {
    if (trimmed.isEmpty()) {
      return pose;
    }
    List<MeshInstance> subject = new ArrayList<>();
    for (MeshInstance instance : pose.instances()) {
      Optional<VertexBounds> rest = trimmed.get(Part.of(instance));
      if (rest == null) {
        subject.add(instance);
      } else {
        rest.ifPresent(
            bounds ->
                subject.add(
                    new MeshInstance(
                        instance.object(),
                        instance.node(),
                        ((ModelShape) instance.shape()).framedBy(bounds),
                        instance.material(),
                        instance.matrix(),
                        instance.mirrored())));
      }
    }
    return subject.isEmpty()
        ? pose
        : new ScenePose(pose.instances(), subject, pose.lights(), pose.cameras());
  }

  /** The corners of evenly spaced triangles, weighted by area, or else of points and lines. */
  private static List<Corner> sample(ScenePose pose, boolean triangles) {
    List<MeshInstance> chosen =
        pose.instances().stream()
            .filter(
                instance ->
                    (Element.primitiveOf(instance).mode() == Primitive.Mode.TRIANGLES) == triangles)
            .toList();
    long total =
        chosen.stream().mapToLong(instance -> Element.primitiveOf(instance).elementCount()).sum();
    // Odd, so that it does not fall in step with a grid.
    long stride = total / SAMPLES | 1;
    List<Corner> corners = new ArrayList<>();
    long next = 0;
    for (MeshInstance instance : chosen) {
      int count = Element.primitiveOf(instance).elementCount();
      for (; next < count; next += stride) {
        var element = new Element(instance);
        element.moveTo((int) next);
        double weight = triangles ? element.size() : 1;
        for (int i = 0; weight > 0 && i < element.corners.length; i++) {
          corners.add(new Corner(element.corners[i], weight));
        }
      }
      next -= count;
    }
    return corners;
  }

  /** The coordinate that has a share of the weight before it, from the low or the high end. */
  private static double quantile(List<Corner> corners, int axis, double share, int sign) {
    // Only the first few are needed in order.
    var queue =
        new PriorityQueue<Corner>(
            corners.size(),
            (a, b) -> sign * Double.compare(a.point().get(axis), b.point().get(axis)));
    double left = 0;
    for (Corner corner : corners) {
      queue.add(corner);
      left += share * corner.weight();
    }
    while (queue.size() > 1 && (left -= queue.element().weight()) >= 0) {
      queue.remove();
    }
    return queue.element().point().get(axis);
  }

  /** A cursor on an instance's triangles, lines or points, in world space. */
  private static final class Element {
    final Vector3d[] corners;
    final int[] vertices;
    private final MeshInstance instance;
    private final float[] positions;
    private final Vector3d edge = new Vector3d();

    Element(MeshInstance instance) {
      this.instance = instance;
      positions = ((ModelShape) instance.shape()).positions();
      vertices = new int[primitiveOf(instance).mode().corners()];
      corners = new Vector3d[vertices.length];
      Arrays.setAll(corners, i -> new Vector3d());
    }

    static Primitive primitiveOf(MeshInstance instance) {
      return ((ModelShape) instance.shape()).primitive();
    }

    void moveTo(int index) {
      int[] indices = primitiveOf(instance).indices();
      for (int i = 0; i < vertices.length; i++) {
        int at = index * vertices.length + i;
        vertices[i] = indices == null ? at : indices[at];
        instance
            .matrix()
            .transformPosition(
                corners[i].set(
                    positions[3 * vertices[i]],
                    positions[3 * vertices[i] + 1],
                    positions[3 * vertices[i] + 2]));
      }
    }

    /** A triangle's area, a line's length, or 0. */
    double size() {
      if (corners.length < 3) {
        return corners[0].distance(corners[corners.length - 1]);
      }
      Vector3d a = corners[0];
      return edge.set(corners[1])
              .sub(a)
              .cross(corners[2].x - a.x, corners[2].y - a.y, corners[2].z - a.z)
              .length()
          / 2;
    }
  }

  /** Sorts every element into near and far. */
  private static final class Search {
    final double diagonal;
    final Map<Part, Optional<VertexBounds>> trimmed = new HashMap<>();

    /** The core, with the far elements that are plainly no specks. */
    final Vector3d solidMin;

    final Vector3d solidMax;
    private final Vector3d min;
    private final Vector3d max;
    private final Set<Part> parts = new HashSet<>();
    private boolean farIsReal;
    private double area;
    private double farArea;
    private long others;
    private long farOthers;

    Search(Vector3d coreMin, Vector3d coreMax) {
      diagonal = coreMin.distance(coreMax);
      solidMin = new Vector3d(coreMin);
      solidMax = new Vector3d(coreMax);
      min = new Vector3d(coreMin).sub(diagonal, diagonal, diagonal);
      max = new Vector3d(coreMax).add(diagonal, diagonal, diagonal);
    }

    boolean isNear(Vector3dc p) {
      return p.x() >= min.x
          && p.y() >= min.y
          && p.z() >= min.z
          && p.x() <= max.x
          && p.y() <= max.y
          && p.z() <= max.z;
    }

    void visit(MeshInstance instance) {
      Primitive primitive = Element.primitiveOf(instance);
      var element = new Element(instance);
      var kept = new BitSet();
      boolean hasFar = false;
      for (int i = 0; i < primitive.elementCount(); i++) {
        element.moveTo(i);
        if (weigh(element)) {
          for (int vertex : element.vertices) {
            kept.set(vertex);
          }
        } else {
          hasFar = true;
        }
      }
      Part part = Part.of(instance);
      // The copies of an instanced node share their bounds.
      farIsReal |= !parts.add(part) && (hasFar || trimmed.containsKey(part));
      if (hasFar && !farIsReal) {
        trimmed.put(
            part,
            kept.isEmpty()
                ? Optional.empty()
                : Optional.of(VertexBounds.of(element.positions, kept.stream().toArray())));
      }
    }

    /** Adds an element to the totals. Returns true if it is near. */
    private boolean weigh(Element element) {
      int near = 0;
      for (Vector3d corner : element.corners) {
        near += isNear(corner) ? 1 : 0;
      }
      boolean triangle = element.corners.length == 3;
      double size = element.size();
      area += triangle ? size : 0;
      others += triangle ? 0 : 1;
      if (near == element.corners.length) {
        return true;
      }
      farArea += triangle ? size : 0;
      farOthers += triangle ? 0 : 1;
      // Rounding leaves an empty triangle a little area, far below that of the thinnest wire.
      double longest =
          Math.max(
              element.corners[0].distance(element.corners[element.corners.length - 1]),
              element.corners[0].distance(element.corners[element.corners.length / 2]));
      boolean joined = near > 0 && (!triangle || size > 1e-6 * longest * diagonal);
      if (joined || size > (triangle ? AREA_SHARE * diagonal : 0.03) * diagonal) {
        farIsReal = true;
        for (Vector3d corner : element.corners) {
          solidMin.min(corner);
          solidMax.max(corner);
        }
      }
      return false;
    }

    boolean foundOnlyStrays(boolean surface) {
      return !farIsReal
          && farArea <= AREA_SHARE * area
          && farOthers <= Math.max(surface ? FEW : 0, COUNT_SHARE * others);
    }
  }
}
