package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.camera.VisibleInstance;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialPermutations;
import dev.framewire.server.render.material.PassType;
import dev.framewire.server.render.scene.BufferShape;
import dev.framewire.server.render.scene.MeshInstance;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.render.scene.Shape;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4x3dc;
import org.joml.Vector3d;
import org.joml.Vector4d;

/** Draw calls in their order, instanced where they can be, and cut into steps. Immutable. */
final class DrawList {
  static final int INSTANCE_FLOATS = 16;

  /** An instance with the permutation that a pass gives it. */
  record Item(VisibleInstance visible, MaterialPermutation permutation) {
    double depth() {
      return visible.bounds().nearest() + visible.bounds().farthest();
    }

    Group group() {
      return new Group(permutation, visible.instance().shape(), visible.instance().mirrored());
    }
  }

  /** What instances have in common. */
  record Group(MaterialPermutation permutation, Shape shape, boolean mirrored) {}

  /**
   * One draw call.
   *
   * @param area the pixels of the frame that it may touch
   * @param first with {@code count}, a range of the shape's indices
   * @param cost in triangles
   */
  record Call(
      Group group,
      Pass.Cull cull,
      Region area,
      int firstInstance,
      int instances,
      int first,
      int count,
      long cost) {}

  private final List<List<Call>> steps = new ArrayList<>();
  private final Set<Group> groups = new HashSet<>();
  private final Map<MaterialPermutation, Region> areas = new LinkedHashMap<>();
  private final FloatWriter instances;
  private final long stepCost;
  private final long callCost;
  private final boolean sortsSides;
  private long room;
  private long cost;

  private DrawList(List<Item> items, RenderSpace space, DevicePolicy policy, boolean sortsSides) {
    this.sortsSides = sortsSides;
    stepCost = policy.stepCost();
    callCost = policy.callCost();
    instances = new FloatWriter(INSTANCE_FLOATS * items.size());
    items.forEach(item -> addInstance(item, space));
    for (int first = 0, end = 0; first < items.size(); first = end) {
      Group group = items.get(first).group();
      // Both sides of a blended instance must be drawn before the next instance.
      long most = isDrawnTwice(group) ? 1 : Math.max(1, stepCost / group.shape().count());
      Region area = Regions.EMPTY;
      while (end < items.size() && end - first < most && items.get(end).group().equals(group)) {
        area = Regions.union(area, items.get(end++).visible().bounds().area());
      }
      addCalls(group, area, first, end - first);
    }
  }

  /**
   * Near to far, so that hidden pixels are not shaded, but with each permutation and shape
   * together.
   */
  static DrawList opaque(Stream<Item> items, RenderSpace space, DevicePolicy policy) {
    Map<MaterialPermutation, Map<Group, List<Item>>> byPermutation = new LinkedHashMap<>();
    items
        .sorted(Comparator.comparingDouble(Item::depth))
        .forEachOrdered(
            item ->
                byPermutation
                    .computeIfAbsent(item.permutation(), permutation -> new LinkedHashMap<>())
                    .computeIfAbsent(item.group(), group -> new ArrayList<>())
                    .add(item));
    List<Item> ordered = new ArrayList<>();
    byPermutation.values().forEach(groups -> groups.values().forEach(ordered::addAll));
    return new DrawList(ordered, space, policy, false);
  }

  /** {@code sortsSides} draws the back faces of each instance before its front faces. */
  static DrawList farToNear(
      Stream<Item> items, RenderSpace space, DevicePolicy policy, boolean sortsSides) {
    return new DrawList(
        items.sorted(Comparator.comparingDouble(Item::depth).reversed()).toList(),
        space,
        policy,
        sortsSides);
  }

  static Stream<Item> items(
      Stream<VisibleInstance> visibles, MaterialPermutations permutations, PassType passType) {
    return visibles.map(visible -> new Item(visible, permutations.of(visible, passType)));
  }

  List<List<Call>> steps() {
    return steps;
  }

  Set<Group> groups() {
    return groups;
  }

  /** The pixels of the frame that each permutation may touch. */
  Map<MaterialPermutation, Region> areas() {
    return areas;
  }

  /** The attributes of mesh.vert that each instance has. */
  float[] instances() {
    return instances.toArray();
  }

  /** An instance's matrix into render space, rounded as the device has it. */
  Matrix4d matrix(int instance) {
    return new Matrix4d()
        .set(instances(), INSTANCE_FLOATS * instance)
        .setColumn(3, new Vector4d())
        .transpose();
  }

  boolean isEmpty() {
    return steps.isEmpty();
  }

  long cost() {
    return cost;
  }

  private boolean isDrawnTwice(Group group) {
    return sortsSides
        && group.permutation().drawsBackFaces()
        && group.shape().traits().mode() == Primitive.Mode.TRIANGLES;
  }

  private void addCalls(Group group, Region area, int firstInstance, int count) {
    groups.add(group);
    List<Pass.Cull> sides =
        isDrawnTwice(group)
            ? List.of(Pass.Cull.FRONT, Pass.Cull.BACK)
            : List.of(group.permutation().drawsBackFaces() ? Pass.Cull.NONE : Pass.Cull.BACK);
    int indices = group.shape().count();
    long most = stepCost * group.shape().traits().mode().corners();
    for (Pass.Cull cull : sides) {
      for (long first = 0; first < indices; first += most) {
        int length = (int) Math.min(most, indices - first);
        long work = callCost + (long) count * length / group.shape().traits().mode().corners();
        var call = new Call(group, cull, area, firstInstance, count, (int) first, length, work);
        if (call.cost() > room) {
          steps.add(new ArrayList<>());
          room = stepCost;
        }
        steps.get(steps.size() - 1).add(call);
        room -= call.cost();
        cost += call.cost();
        areas.merge(group.permutation(), area, Regions::union);
      }
    }
  }

  private void addInstance(Item item, RenderSpace space) {
    MeshInstance instance = item.visible().instance();
    Matrix4x3dc m = instance.matrix();
    Shape shape = instance.shape();
    Vector3d place = space.fromWorld(m.transformPosition(shape.origin(), new Vector3d()));
    double unit = 1 / space.scale();
    instances.add(m.m00() * unit, m.m10() * unit, m.m20() * unit, place.x);
    instances.add(m.m01() * unit, m.m11() * unit, m.m21() * unit, place.y);
    instances.add(m.m02() * unit, m.m12() * unit, m.m22() * unit, place.z);
    double scale = instance.scale();
    switch (item.permutation().passType()) {
      case LABELS -> instances.add(instance.node() + 1).add(instance.object() + 1);
      // Neighbouring parts need only differ, and a float holds 24 bits.
      case EDGES ->
          instances.add(((40_503 * instance.object() + instance.node()) & 0x7FFFFF) + 1).add(0);
      default -> instances.add(0).add(scale);
    }
    if (shape instanceof ModelShape cloud) {
      // A lone point has no spacing, and is drawn as large as any.
      double radius = shape.bounds().radius() > 0 ? shape.bounds().radius() * scale * unit : 1;
      instances.add(cloud.pointSpacing() * radius).add(1.5);
    } else {
      instances.add(0).add(shape instanceof BufferShape mesh ? mesh.pointSize() : 0);
    }
  }
}
