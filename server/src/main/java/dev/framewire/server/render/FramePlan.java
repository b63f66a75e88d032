package dev.framewire.server.render;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.gl.Features;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.joml.Matrix4x3d;
import org.jspecify.annotations.Nullable;

/**
 * Everything about one frame that needs no GL: the pose, the camera, what is drawn in which order,
 * and what must be loaded first. It depends on nothing but its arguments. Immutable.
 */
public final class FramePlan {
  private final View view;
  private final Extras extras;
  private final DevicePolicy policy;
  private final Camera camera;
  private final Pose pose;
  private final Lens lens;
  private final Stage stage;
  private final Region area;
  private final int margin;
  private final Lights lights;
  private final Passes passes;
  private final @Nullable GroundShadow ground;
  private final @Nullable Reflections reflections;
  private final @Nullable Skybox skybox;
  private final Map<Look.ImageUse, ImageTexture> textures;
  private final List<Resource<?>> needs;
  private final List<Warning> warnings = new ArrayList<>();

  private FramePlan(
      Model model, Environment environment, View view, Extras extras, Features features) {
    this.view = view;
    this.extras = extras;
    policy = new DevicePolicy(features);
    // The fit ignores a stream's changes, or the camera would undo each of them.
    var framing = new Framing(model.pose(view, Extras.NONE), view);
    camera = framing.resolve();
    pose = withMeshes(model.pose(view, extras), extras.meshes(), model.scene().nodes().size());
    Lens open = framing.lens(camera, model.scene(), pose);
    List<Sighting> sightings =
        pose.placements().stream().map(placement -> Sighting.of(placement, open, frame())).toList();
    List<Sighting> seen =
        sightings.stream().filter(sighting -> sighting.extent().isInView()).toList();
    boolean color = view.channel() == Channel.COLOR;
    ground = color && view.shadow() ? GroundShadow.under(pose, open) : null;
    Extent extent = ground == null ? Extent.NONE : ground.extent(open, frame());
    extent = seen.stream().map(Sighting::extent).reduce(extent, Extent::union);
    lens = withDepthRange(open, extent);
    stage = Stage.of(pose, lens);
    margin = margin(seen);
    area = Regions.intersection(Regions.grow(extent.area(), margin), frame());

    lights = new Lights(model.scene(), pose);
    boolean shadowed = color && view.quality() == View.Quality.BEST && policy.hasFloatTargets();
    var looks =
        new Looks(
            model,
            view,
            extras,
            lens,
            new Look.Lighting(!lights.isEmpty(), shadowed),
            policy.defersShading(area));
    passes =
        Passes.of(
            sightings, looks, Purpose.of(view.channel()), shadowed, ground != null, stage, policy);
    textures = looks.textures(features);
    reflections = color && !seen.isEmpty() ? new Reflections(environment) : null;
    skybox = color && view.skybox() ? Skybox.of(environment, view, lens, features) : null;
    needs = needs(model, looks);

    if (seen.isEmpty() && !model.scene().nodes().isEmpty()) {
      warnings.add(new Warning("EMPTY_PICTURE", "no part of the model is in view"));
    }
    lights.warning().ifPresent(warnings::add);
    looks.warnings().forEach(warnings::add);
  }

  /**
   * Plans a frame, on a CPU thread.
   *
   * @throws Failure if the view names an animation, a camera or a variant that the model lacks
   */
  public static FramePlan of(
      Model model, Environment environment, View view, Extras extras, Features features) {
    return new FramePlan(model, environment, view, extras, features);
  }

  /** What must be loaded before the frame is drawn, with the slowest first. None appears twice. */
  public List<Resource<?>> needs() {
    return needs;
  }

  public View view() {
    return view;
  }

  /** The view's camera with its fit filled in. A view with this camera gives the same picture. */
  public Camera camera() {
    return camera;
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** With {@link #depthFar}, a range that holds every value of the depth channel but 0. */
  public double depthNear() {
    return Math.max(0, lens.near());
  }

  public double depthFar() {
    return Math.max(lens.far(), depthNear() + Float.MIN_NORMAL);
  }

  /** The point at a value of the depth channel. Pixel centres are at halves, and y runs down. */
  public Point unproject(double x, double y, double depth) {
    return Lens.point(lens.unproject(2 * x / view.width() - 1, 2 * y / view.height() - 1, depth));
  }

  Region frame() {
    return Region.of(view.width(), view.height());
  }

  /** The pixels that anything but the background, the skybox and the layers may touch. */
  Region area() {
    return area;
  }

  /** The pixels around a region that affect it, through filters or as the centres of points. */
  int margin() {
    return margin;
  }

  /** In pixels. */
  double largestPoint() {
    return Math.max(3, Math.min(48, Math.min(view.width(), view.height()) / 40.0));
  }

  /** The samples across a pixel in one pass. On llvmpipe, multisampling costs as much as these. */
  int scale() {
    return view.quality() == View.Quality.DRAFT || repeats() > 1 ? 1 : 2;
  }

  /** True if deferred shading's sums are the whole scene, which then needs no colour target. */
  boolean isAllDeferred() {
    return ground == null
        && !passes.deferred().isEmpty()
        && passes.deferred().cost() == passes.cost();
  }

  /** The jittered passes that are averaged. */
  int repeats() {
    boolean best = view.quality() == View.Quality.BEST && policy.hasFloatTargets();
    return best && !Regions.isEmpty(area) ? policy.passes(passes.cost()) : 1;
  }

  DevicePolicy policy() {
    return policy;
  }

  Pose pose() {
    return pose;
  }

  Lens lens() {
    return lens;
  }

  Stage stage() {
    return stage;
  }

  Lights lights() {
    return lights;
  }

  Passes passes() {
    return passes;
  }

  List<Extras.Layer> layers() {
    return extras.layers();
  }

  @Nullable GroundShadow ground() {
    return ground;
  }

  @Nullable Reflections reflections() {
    return reflections;
  }

  @Nullable Skybox skybox() {
    return skybox;
  }

  ImageTexture texture(Look.ImageUse use) {
    return requireNonNull(textures.get(use));
  }

  private List<Resource<?>> needs(Model model, Looks looks) {
    Set<Resource<?>> all = new LinkedHashSet<>();
    Stream.of(reflections, skybox).filter(Objects::nonNull).forEach(all::add);
    if (reflections != null && !passes.guide().isEmpty()) {
      all.add(new Suns(reflections.environment()));
    }
    textures.values().stream()
        .sorted(Comparator.comparingLong(ImageTexture::work).reversed())
        .forEach(all::add);
    looks.shaders().forEach(all::add);
    if (view.channel() == Channel.COLOR) {
      all.addAll(ColorPicture.shaders(this));
    }
    all.addAll(model.geometry().pages());
    return List.copyOf(all);
  }

  private int margin(List<Sighting> seen) {
    double point = 0;
    for (Sighting sighting : seen) {
      Shape shape = sighting.placement().shape();
      if (shape.traits().mode() == Primitive.Mode.POINTS) {
        point =
            Math.max(point, shape instanceof BufferShape mesh ? mesh.pointSize() : largestPoint());
      }
    }
    return 4 + (int) Math.ceil(Math.min(point, 256) / 2);
  }

  private static Pose withMeshes(Pose pose, List<Extras.BufferMesh> meshes, int nodes) {
    if (meshes.isEmpty()) {
      return pose;
    }
    List<Placement> placements = new ArrayList<>(pose.placements());
    for (int i = 0; i < meshes.size(); i++) {
      var shape = new BufferShape(meshes.get(i));
      placements.add(new Placement(nodes + i, shape, new Matrix4x3d(), false));
    }
    return new Pose(placements, pose.lights(), pose.cameras());
  }

  /** Draws the planes in around what is in view, which is where the depth buffer is precise. */
  private Lens withDepthRange(Lens open, Extent extent) {
    if (!extent.isInView()) {
      return open.withRange(pose.radius(), 2 * pose.radius());
    }
    double slack =
        0.01 * (extent.farthest() - extent.nearest())
            + 1e-4 * Math.abs(extent.farthest())
            + 1e-9 * pose.radius();
    double far = Math.min(open.far(), extent.farthest() + slack);
    double near = Math.max(open.near(), extent.nearest() - slack);
    if (!open.orthographic()) {
      // From inside the model, something may be as close as the camera's target suggests.
      double closest = camera.radius() == null ? 0 : Math.min(camera.radius() / 20, far * 1e-3);
      near = Math.max(near, Math.max(closest, far * 2e-5));
    }
    return open.withRange(near, Math.max(far, near + slack));
  }
}
