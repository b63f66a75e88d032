package dev.framewire.server.render.pass;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.gl.Features;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.render.camera.ScreenBounds;
import dev.framewire.server.render.camera.VisibleInstance;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.lighting.PunctualLights;
import dev.framewire.server.render.material.ImageTexture;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialPermutations;
import dev.framewire.server.render.scene.BufferShape;
import dev.framewire.server.render.scene.MeshInstance;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.render.scene.Shape;
import dev.framewire.server.render.section.Section;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything about one frame that needs no GL: the pose, the camera, what is drawn in which order,
 * and what must be loaded first. It depends on nothing but its arguments. Immutable.
 */
public final class FramePlan {
  private final View view;
  private final SceneOverrides overrides;
  private final DevicePolicy policy;
  private final ResolvedCamera camera;
  private final ScenePose pose;
  private final @Nullable Section section;
  private final Frustum frustum;
  private final RenderSpace space;
  private final Region area;
  private final int margin;
  private final LightingPlan lighting;
  private final DrawLists drawLists;

  private final Map<MaterialPermutation.ImageUse, ImageTexture> textures;
  private final List<Resource<?>> needs;
  private final List<Warning> warnings = new ArrayList<>();

  private FramePlan(
      RenderScene scene,
      Environment environment,
      View view,
      SceneOverrides overrides,
      Features features) {
    this.view = view;
    this.overrides = overrides;
    policy = new DevicePolicy(features);
    pose = scene.evaluate(view, overrides);
    camera = ResolvedCamera.of(scene, pose, view);
    Frustum open = camera.frustum();
    section = view.section() == null ? null : new Section(view.section(), pose);
    List<MeshInstance> instances = section == null ? pose.instances() : section.cut(warnings::add);
    List<VisibleInstance> visibles =
        instances.stream().map(instance -> VisibleInstance.of(instance, open, frame())).toList();
    List<VisibleInstance> seen =
        visibles.stream().filter(visible -> visible.bounds().isInView()).toList();
    var setup = LightingSetup.of(view, environment, new PunctualLights(pose), pose, open, policy);
    ScreenBounds extent = setup.extent(open, frame());
    extent = seen.stream().map(VisibleInstance::bounds).reduce(extent, ScreenBounds::union);
    frustum = camera.tightened(pose, extent);
    space = RenderSpace.of(pose, frustum);
    margin = setup.margin() + pointMargin(seen);
    area = Regions.intersection(Regions.grow(extent.area(), margin), frame());

    var permutations =
        new MaterialPermutations(
            view,
            overrides,
            frustum,
            setup.shaderOptions(),
            policy.defersShading(area) && !isLinear());
    lighting = new LightingPlan(setup, view, frustum, visibles, permutations, space, policy);
    drawLists = DrawLists.of(seen, permutations, view, space, policy);
    textures = permutations.textures(features);
    needs = needs(scene, permutations);

    if (pose.hasStrays() && view.camera().isFitted()) {
      warnings.add(
          new Warning(
              "STRAY_GEOMETRY",
              "stray points, specks or empty triangles far from the model are not framed; fit=all frames them"));
    }
    if (seen.isEmpty() && scene.nodeCount() > 0) {
      warnings.add(new Warning("EMPTY_PICTURE", "no part of the model is in view"));
    }
    warnings.addAll(lighting.warnings());
    permutations.warnings().forEach(warnings::add);
  }

  /**
   * Plans a frame, on a CPU thread.
   *
   * @throws Failure if the view names an animation, a camera or a variant that the model lacks
   */
  public static FramePlan of(
      RenderScene scene,
      Environment environment,
      View view,
      SceneOverrides overrides,
      Features features) {
    return new FramePlan(scene, environment, view, overrides, features);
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
    return camera.camera();
  }

  public ResolvedCamera resolvedCamera() {
    return camera;
  }

  /**
   * 4, or 8 for linear colour: four little-endian half floats, with premultiplied alpha, which are
   * two RGBA8 texels of the picture.
   */
  public int bytesPerPixel() {
    return isLinear() ? 8 : 4;
  }

  /**
   * True if a drawing takes about three times the usual memory, so that tiles should be smaller.
   */
  public boolean hasLargeTargets() {
    return drawLists.peeled() || !drawLists.outlined().isEmpty();
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** With {@link #depthFar}, a range that holds every value of the depth channel but 0. */
  public double depthNear() {
    return Math.max(0, frustum.near());
  }

  public double depthFar() {
    return Math.max(frustum.far(), depthNear() + Float.MIN_NORMAL);
  }

  /** The point at a value of the depth channel. Pixel centres are at halves, and y runs down. */
  public Point unproject(double x, double y, double depth) {
    return Frustum.point(
        frustum.unproject(2 * x / view.width() - 1, 2 * y / view.height() - 1, depth));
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

  boolean isLinear() {
    return view.linear() && view.channel() == Channel.COLOR;
  }

  /** The samples across a pixel in one pass, if it is supersampled. */
  int scale() {
    return view.quality() == View.Quality.DRAFT || repeats() > 1 || samples() > 1 ? 1 : 2;
  }

  /**
   * The samples of a pixel, if it is multisampled. Depth peeling and a section have to shade every
   * sample anyway, and drivers differ in just where they then do it.
   */
  int samples() {
    return policy.multisamples() && repeats() == 1 && !drawLists.peeled() && section == null
        ? 4
        : 1;
  }

  /** True if transmissive surfaces show each other. */
  boolean layersTransmission() {
    return repeats() > 1;
  }

  @Nullable Section section() {
    return section;
  }

  /** True if deferred shading's sums are the whole scene, which then needs no colour target. */
  boolean isAllDeferred() {
    return !drawLists.deferred().isEmpty() && drawLists.deferred().cost() == drawLists.cost();
  }

  /** The jittered passes that are averaged. */
  int repeats() {
    boolean best = view.quality() == View.Quality.BEST && policy.hasFloatTargets();
    return best && !Regions.isEmpty(area) ? policy.passes(drawLists.cost()) : 1;
  }

  DevicePolicy policy() {
    return policy;
  }

  ScenePose pose() {
    return pose;
  }

  Frustum frustum() {
    return frustum;
  }

  RenderSpace space() {
    return space;
  }

  LightingPlan lighting() {
    return lighting;
  }

  DrawLists drawLists() {
    return drawLists;
  }

  /** True if it draws from a render stream's buffers or textures. */
  boolean hasStreamObjects() {
    return !overrides.meshes().isEmpty() || !overrides.textures().isEmpty();
  }

  List<SceneOverrides.Layer> layers() {
    return overrides.layers();
  }

  ImageTexture texture(MaterialPermutation.ImageUse use) {
    return requireNonNull(textures.get(use));
  }

  private List<Resource<?>> needs(RenderScene scene, MaterialPermutations permutations) {
    Set<Resource<?>> all = new LinkedHashSet<>(lighting.needs());
    textures.values().stream()
        .sorted(Comparator.comparingLong(ImageTexture::work).reversed())
        .forEach(all::add);
    permutations.shaders().forEach(all::add);
    all.addAll(
        view.channel() == Channel.COLOR ? ColorPass.shaders(this) : ChannelPass.shaders(this));
    scene.models().forEach(model -> all.addAll(model.geometry().pages()));
    pose.instances().stream()
        .map(MeshInstance::shape)
        .distinct()
        .forEach(shape -> all.addAll(DeformPass.needs(shape)));
    return List.copyOf(all);
  }

  private int pointMargin(List<VisibleInstance> seen) {
    double point = 0;
    for (VisibleInstance visible : seen) {
      Shape shape = visible.instance().shape();
      if (shape.traits().mode() == Primitive.Mode.POINTS) {
        point =
            Math.max(point, shape instanceof BufferShape mesh ? mesh.pointSize() : largestPoint());
      }
    }
    return (int) Math.ceil(Math.min(point, 256) / 2);
  }
}
