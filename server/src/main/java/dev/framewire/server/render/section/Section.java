package dev.framewire.server.render.section;

import dev.framewire.server.base.Warning;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.scene.MeshInstance;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.render.scene.VertexBounds;
import dev.framewire.server.scene.Plane;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * A plane through a posed scene. Shaders discard what lies on its positive side, and this makes the
 * caps. A solid is the meshes of one node, as a CAD part has one for each colour.
 */
public final class Section {
  /** In radii of the scene. Walls reach this far past the plane, so no crack opens beside a cap. */
  private static final double OVERLAP = 2e-5;

  /** In radii of the scene: how far a cap is lifted off a larger one, or they would z-fight. */
  private static final double LIFT = 1e-4;

  private static final int MAX_LIFTS = 4;

  /** Deformed meshes of one node differ in their matrices, so they have none here. */
  private record Solid(int object, int node, @Nullable Matrix4x3dc matrix) {}

  /** A cap before it is placed. Its triangles are in the plane's axes, from {@code origin}. */
  private record Face(MeshInstance solid, SectionCap cap, Vector2d origin) {
    double area() {
      return cap.bounds().halfSize(0) * cap.bounds().halfSize(1);
    }

    boolean overlaps(Face other) {
      return overlaps(other, 0) && overlaps(other, 1);
    }

    private boolean overlaps(Face other, int axis) {
      VertexBounds a = cap.bounds();
      VertexBounds b = other.cap.bounds();
      double apart = origin.get(axis) + a.centre(axis) - other.origin.get(axis) - b.centre(axis);
      return Math.abs(apart) < 0.999 * (a.halfSize(axis) + b.halfSize(axis));
    }
  }

  private final ScenePose pose;

  /** With the plane as z = 0, and the scene's radius as the unit. */
  private final Matrix4x3d worldFromPlane;

  private final Matrix4x3d planeFromWorld;

  public Section(Plane plane, ScenePose pose) {
    this.pose = pose;
    var normal = new Vector3d(plane.a(), plane.b(), plane.c());
    double offset = plane.d() / normal.length();
    normal.normalize();
    Vector3d origin = pose.centre().fma(-(pose.centre().dot(normal) + offset), normal);
    Vector3d across =
        new Vector3d().setComponent(normal.minComponent(), 1).cross(normal).normalize();
    worldFromPlane =
        new Matrix4x3d()
            .set(across, new Vector3d(normal).cross(across), normal, origin)
            .scale(pose.radius());
    planeFromWorld = worldFromPlane.invert(new Matrix4x3d());
  }

  /** The coefficients that are positive where a point of the space is cut away. */
  public float[] plane(RenderSpace space) {
    Matrix4x3d m = new Matrix4x3d(planeFromWorld).translate(space.origin()).scale(space.scale());
    return new float[] {
      (float) m.m02(), (float) m.m12(), (float) m.m22(), (float) (m.m32() - OVERLAP)
    };
  }

  /** The instances that the cut leaves something of, and then the caps. */
  public List<MeshInstance> cut(Consumer<Warning> warnings) {
    List<MeshInstance> kept = new ArrayList<>();
    Map<Solid, List<MeshInstance>> solids = new LinkedHashMap<>();
    for (MeshInstance instance : pose.instances()) {
      if (!(instance.shape() instanceof ModelShape shape)) {
        kept.add(instance);
        continue;
      }
      if (reach(instance, -1) >= -OVERLAP) {
        kept.add(instance);
      }
      Primitive primitive = shape.primitive();
      if (primitive.mode() == Primitive.Mode.TRIANGLES) {
        boolean rigid = primitive.influences() == null && primitive.targets().isEmpty();
        var solid = new Solid(instance.object(), instance.node(), rigid ? instance.matrix() : null);
        solids.computeIfAbsent(solid, key -> new ArrayList<>()).add(instance);
      }
    }
    var triangulator = new Triangulator();
    List<Face> faces = new ArrayList<>();
    for (List<MeshInstance> meshes : solids.values()) {
      if (!triangulator.gaveUp()
          && meshes.stream().anyMatch(mesh -> reach(mesh, 1) > OVERLAP)
          && meshes.stream().anyMatch(mesh -> reach(mesh, -1) >= -OVERLAP)) {
        faceOf(meshes, triangulator).ifPresent(faces::add);
      }
    }
    if (triangulator.gaveUp()) {
      warnings.accept(
          new Warning(
              "SECTION_TOO_COMPLEX", "the section's outline is too intricate to cap all of it"));
    }
    place(faces, kept);
    return kept;
  }

  /**
   * How far an instance's box reaches from the plane, to its positive (1) or negative (-1) side.
   */
  private double reach(MeshInstance instance, int side) {
    Matrix4x3d m = planeFromWorld.mul(instance.matrix(), new Matrix4x3d());
    VertexBounds box = instance.shape().bounds();
    return side * m.transformPosition(new Vector3d(box.centre(0), box.centre(1), box.centre(2))).z
        + Math.abs(m.m02()) * box.halfSize(0)
        + Math.abs(m.m12()) * box.halfSize(1)
        + Math.abs(m.m22()) * box.halfSize(2);
  }

  private Optional<Face> faceOf(List<MeshInstance> meshes, Triangulator triangulator) {
    List<BitSet> closed =
        ClosedShells.of(
            meshes.stream().map(mesh -> ((ModelShape) mesh.shape()).primitive()).toList());
    List<Triangulator.Segment> outline = new ArrayList<>();
    MeshInstance main = null;
    int most = 0;
    for (int i = 0; i < meshes.size(); i++) {
      int before = outline.size();
      slice(meshes.get(i), closed.get(i), outline);
      if (outline.size() - before > most) {
        most = outline.size() - before;
        main = meshes.get(i);
      }
    }
    if (main == null) {
      return Optional.empty();
    }
    Vector2d origin = outline.get(0).start();
    float[] positions = triangulator.fill(outline, origin);
    return positions.length == 0
        ? Optional.empty()
        : Optional.of(
            new Face(main, new SectionCap(positions, main.shape().traits().colors()), origin));
  }

  /** Adds a segment for each of the triangles that the plane crosses, directed by its winding. */
  private void slice(MeshInstance instance, BitSet triangles, List<Triangulator.Segment> outline) {
    var shape = (ModelShape) instance.shape();
    float[] positions = shape.positions();
    int[] indices = shape.primitive().indices();
    Matrix4x3d matrix = planeFromWorld.mul(instance.matrix(), new Matrix4x3d());
    Vector3d[] corners = {new Vector3d(), new Vector3d(), new Vector3d()};
    for (int t = triangles.nextSetBit(0); t >= 0; t = triangles.nextSetBit(t + 1)) {
      for (int i = 0; i < 3; i++) {
        int at = 3 * (indices == null ? 3 * t + i : indices[3 * t + i]);
        matrix.transformPosition(
            corners[i].set(positions[at], positions[at + 1], positions[at + 2]));
      }
      Vector2d start = null;
      Vector2d end = null;
      for (int i = 0; i < 3; i++) {
        Vector3d from = corners[i];
        Vector3d to = corners[(i + 1) % 3];
        if (from.z <= OVERLAP && to.z > OVERLAP) {
          start = crossing(from, to);
        } else if (to.z <= OVERLAP && from.z > OVERLAP) {
          end = crossing(to, from);
        }
      }
      if (start != null && end != null) {
        outline.add(new Triangulator.Segment(start, end));
      }
    }
  }

  /** Both triangles of an edge get the very same point, as the kept end always comes first. */
  private static Vector2d crossing(Vector3d kept, Vector3d cut) {
    double share = Math.max(0, kept.z / (kept.z - cut.z));
    return new Vector2d(kept.x + share * (cut.x - kept.x), kept.y + share * (cut.y - kept.y));
  }

  /** Where solids overlap, the smaller one's cap lies on top. */
  private void place(List<Face> faces, List<MeshInstance> instances) {
    faces.sort(Comparator.comparingDouble(Face::area).reversed());
    int[] lifts = new int[faces.size()];
    for (int i = 0; i < faces.size(); i++) {
      Face face = faces.get(i);
      // The largest are the likeliest to hold another, and this keeps the search linear.
      for (int larger = 0; larger < Math.min(i, 256); larger++) {
        if (face.overlaps(faces.get(larger))) {
          lifts[i] = Math.min(MAX_LIFTS, Math.max(lifts[i], lifts[larger] + 1));
        }
      }
      Matrix4x3d matrix =
          new Matrix4x3d(worldFromPlane)
              .translate(face.origin().x, face.origin().y, LIFT * lifts[i]);
      MeshInstance solid = face.solid();
      instances.add(
          new MeshInstance(
              solid.object(), solid.node(), face.cap(), solid.material(), matrix, false));
    }
  }
}
